package numfile

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// The limits of an archive.
const (
	longestZipIndex = 4 << 20 // bytes, all of which are held
	mostListed      = 10      // names in a message
)

var errSeveral = errors.New("it holds several files")

func askMember(names []string) error {
	return fmt.Errorf("%w: %s; say which, such as %s", errSeveral, listed(quoted(names)), setting("member", strconv.Quote(names[0])))
}

func noMember(wanted string, names []string) error {
	if wanted == "" || names == nil {
		return errors.New("it is an archive with no file in it")
	}
	return fmt.Errorf("it has no member %q; it holds %s", wanted, listed(quoted(names)))
}

func quoted(names []string) (texts []string) {
	for _, name := range names {
		texts = append(texts, fmt.Sprintf("%.100q", name))
	}
	return texts
}

func listed(items []string) string {
	if len(items) > mostListed {
		return strings.Join(items[:mostListed], ", ") + " and more"
	}
	return strings.Join(items, ", ")
}

// isLitter knows what a desktop adds to an archive unasked.
func isLitter(name string) bool {
	base := path.Base(name)
	return strings.HasPrefix(base, "._") || base == ".DS_Store" || base == "Thumbs.db"
}

// isMember lets an array of an npz file go by its name in NumPy.
func isMember(name, wanted string) bool {
	name, wanted = path.Clean(name), path.Clean(wanted)
	return name == wanted || name == wanted+".npy"
}

// tookMember records that the file at this place, from 0, is read.
func (r *Reader) tookMember(place int) {
	if r.Member = ""; place > 0 {
		r.Settings = append(r.Settings, fmt.Sprint("member=", place+1))
	}
}

func openZip(r *Reader, in *input) (io.Reader, error) {
	if head := in.head(); !startsAs(head, "PK\x03\x04") && !startsAs(head, "PK\x05\x06\x00\x00") {
		return nil, nil
	}
	if err := in.needFile("zip"); err != nil {
		return nil, err
	}
	index := &rationedFile{in.file, longestZipIndex}
	archive, err := zip.NewReader(index, in.file.Size())
	if index.left < 0 {
		return nil, fmt.Errorf("its list of files is over the limit of %d bytes", longestZipIndex)
	} else if err != nil {
		return nil, fmt.Errorf("it is a zip file that is damaged or cut short (%v)", err)
	}
	index.left = unbounded
	files := slices.DeleteFunc(archive.File, func(f *zip.File) bool { return !f.Mode().IsRegular() || isLitter(f.Name) })
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	place := slices.IndexFunc(names, func(name string) bool { return r.Member == "" || isMember(name, r.Member) })
	switch {
	case slices.Contains(names, "[Content_Types].xml"), slices.Contains(names, "mimetype") && slices.Contains(names, "content.xml"):
		return nil, errors.New("it is a spreadsheet (xlsx or ods), which rnglab does not read; save the sheet as CSV")
	case place < 0:
		return nil, noMember(r.Member, names)
	case r.Member == "" && len(names) > 1:
		return nil, askMember(names)
	case files[place].Flags&1 != 0:
		return nil, errors.New("it is a zip file with a password; unpack it first")
	}
	r.tookMember(place)
	content, err := files[place].Open()
	if err != nil {
		return nil, fmt.Errorf("its member %.100q cannot be read (%v); unpack it first", names[place], err)
	}
	return content, nil
}

// A rationedFile fails once so many bytes have been read.
type rationedFile struct {
	io.ReaderAt
	left int64
}

func (f *rationedFile) ReadAt(p []byte, offset int64) (int, error) {
	if f.left -= int64(len(p)); f.left < 0 {
		return 0, io.ErrShortBuffer
	}
	return f.ReaderAt.ReadAt(p, offset)
}

// openTar reads on to the member. Whether a first file is the only one shows only after it.
func openTar(r *Reader, in *input) (io.Reader, error) {
	if head := in.head(); len(head) < 512 || !startsAs(head[257:], "ustar") {
		return nil, nil
	}
	archive, wanted := tar.NewReader(in), r.Member
	var names []string
	files := 0
	next := func() (string, error) {
		for {
			entry, err := archive.Next()
			if err == io.EOF {
				return "", err
			} else if err != nil {
				return "", fmt.Errorf("its tar data cannot be read: %w", err)
			}
			if entry.Typeflag != tar.TypeXGlobalHeader && entry.FileInfo().Mode().IsRegular() && !isLitter(entry.Name) {
				if files++; len(names) <= mostListed {
					names = append(names, entry.Name)
				}
				return entry.Name, nil
			}
		}
	}
	name, err := next()
	for err == nil && wanted != "" && !isMember(name, wanted) {
		name, err = next()
	}
	if err == io.EOF {
		return nil, noMember(wanted, names)
	} else if err != nil {
		return nil, err
	}
	if r.tookMember(files - 1); wanted != "" {
		return archive, nil
	}
	if !r.Counted {
		r.notef("of the files in its tar data only the first, %.100q, is read; `member` (--member) picks another", name)
	}
	r.others = sync.OnceValue(func() (err error) {
		for err == nil && len(names) <= mostListed {
			_, err = next()
		}
		if len(names) > 1 {
			return askMember(names)
		} else if err == io.EOF {
			_, err = io.Copy(io.Discard, in) // a checksum around it comes last
		}
		return err
	})
	return archive, nil
}
