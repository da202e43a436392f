package numfile

import (
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

// mostContainers is how deep containers may be stacked.
const mostContainers = 4

// A container holds bytes in other bytes.
type container struct {
	name string
	// open returns the content, or nil and leaves in unread if it is something else.
	open func(r *Reader, in *input) (io.Reader, error)
}

var containers = []container{
	{"gzip", openGzip}, {"bzip2", openBzip2}, {"zip", openZip}, {"tar", openTar},
	{"hex dump", openDump}, {"hex", openHex}, {"base64", openBase64}, {"Fortran", openFortran},
}

// unpack takes off one container after another.
func (r *Reader) unpack(in *input) (*input, error) {
	member := r.Member // an archive clears it, so that one inside does not heed it
	defer func() { r.Member = member }()
	for range mostContainers + 1 {
		if err := unreadable(in.head()); err != nil {
			return nil, err
		}
		inner, err := r.unpackOne(in)
		if err != nil {
			return nil, err
		} else if inner == nil && r.Member != "" {
			return nil, errors.New("it is no archive; leave out `member` (--member)")
		} else if inner == nil {
			return in, nil
		}
		if in = inner; in.from != "gzip" { // stored definitions do not name gzip
			r.Found = append(r.Found, "in="+strings.ReplaceAll(strings.ToLower(in.from), " ", "_"))
		}
	}
	return nil, fmt.Errorf("it is packed more often than the limit of %d times", mostContainers)
}

func (r *Reader) unpackOne(in *input) (*input, error) {
	for _, c := range containers {
		if content, err := c.open(r, in); err != nil {
			return nil, err
		} else if content != nil {
			return in.inner(c.name, content)
		}
	}
	return nil, nil
}

// startsAs reports whether head starts with magic, in which ? is any byte.
func startsAs(head []byte, magic string) bool {
	for i := range len(magic) {
		if i >= len(head) || magic[i] != '?' && magic[i] != head[i] {
			return false
		}
	}
	return true
}

// openGzip asks for 27 bits to match, so random words are not mistaken for it.
func openGzip(_ *Reader, in *input) (io.Reader, error) {
	if head := in.head(); !startsAs(head, "\x1f\x8b\x08?") || head[3]>>5 != 0 {
		return nil, nil
	}
	content, err := gzip.NewReader(in)
	if err != nil {
		return nil, fmt.Errorf("its gzip header is damaged: %v", err)
	}
	return content, nil
}

func openBzip2(_ *Reader, in *input) (io.Reader, error) {
	if head := in.head(); !startsAs(head, "BZh?1AY&SY") && !startsAs(head, "BZh?\x17rE8P\x90") {
		return nil, nil
	}
	return bzip2.NewReader(in), nil
}

const (
	unpackIt = "unpack it first, or pipe it in"
	exportIt = "save the numbers as text, npy or binary words"
)

// foreign files hold random numbers nearly unchanged, and so would pass for them.
var foreign = []struct{ magic, name, advice string }{
	{"\xfd7zXZ\x00", "an xz file", unpackIt},
	{"\x5d\x00\x00??\xff\xff\xff\xff\xff\xff\xff\xff\x00", "an lzma file", unpackIt},
	{"\x28\xb5\x2f\xfd", "a zstd file", unpackIt},
	{"\x04\x22\x4d\x18", "an lz4 file", unpackIt},
	{"LZIP\x01", "an lzip file", unpackIt},
	{"7z\xbc\xaf\x27\x1c", "a 7z archive", unpackIt},
	{"Rar!\x1a\x07", "a RAR archive", unpackIt},
	{"MATLAB ?.? MAT-file", "a MATLAB file", exportIt},
	{"Octave-1-", "a binary Octave file", exportIt},
	{"\x89HDF\r\n", "an HDF5 file", exportIt},
	{"CDF\x01\x00", "a NetCDF file", exportIt},
	{"CDF\x02\x00", "a NetCDF file", exportIt},
	{"\xd0\xcf\x11\xe0\xa1\xb1", "a spreadsheet or another Office file", "save the sheet as CSV"},
	{"X\n\x00\x00\x00?\x00", "an RDS file of R", exportIt},
	{"RDX?\nX\n", "an RData file", exportIt},
	{"\x80\x04\x95????\x00\x00\x00\x00", "a Python pickle", exportIt},
	{"\x80\x05\x95????\x00\x00\x00\x00", "a Python pickle", exportIt},
	{"ARROW1", "an Arrow (Feather) file", exportIt},
	{"SQLite format 3", "an SQLite database", exportIt},
	{"SIMPLE  = ", "a FITS file", exportIt},
	{"RIFF????WAVE", "a WAV file", exportIt},
	{"\x89PNG\r\n", "a PNG picture", exportIt},
	{"%PDF-", "a PDF file", exportIt},
}

func unreadable(head []byte) error {
	for _, f := range foreign {
		if startsAs(head, f.magic) {
			return fmt.Errorf("it is %s, which rnglab does not read; %s", f.name, f.advice)
		}
	}
	return nil
}
