package report

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/rnglab/rnglab/tests/table"
)

// maxGallery bounds the bytes of the figures in the index.
const maxGallery = 2 << 20

// Entry is a result in the index.
type Entry struct {
	Folder   string
	Result   *table.Result // without tables
	Abstract Abstract
}

// Index makes the page that tells of the reports in out.
func Index(entries []Entry, out fs.FS) ([]byte, error) {
	// By name before folder, which puts walk@quick before walk-onset@quick.
	place := func(e Entry) uint64 { return uint64(e.Result.Story.Order) - 1 } // none comes last
	slices.SortStableFunc(entries, func(a, b Entry) int {
		return cmp.Or(cmp.Compare(place(a), place(b)), strings.Compare(a.Result.Name, b.Result.Name))
	})
	var stories []*story
	room := maxGallery
	for _, e := range entries {
		c := card{Entry: e, Link: "./" + url.PathEscape(e.Folder) + "/" + PageFile}
		drawing, err := fs.ReadFile(out, path.Join(e.Folder, e.Abstract.Figure))
		if err == nil && len(drawing) <= min(room, maxGallery/8) && inert(drawing) {
			c.SVG, room = drawing, room-len(drawing)
		}
		stories = tell(stories, c)
	}
	return render(IndexFile, stories)
}

// inert reports whether a stored figure still holds nothing but shapes and
// text, as it must to stand inside a page. Its folder may have come from anyone.
func inert(drawing []byte) bool {
	elements := []string{"svg", "title", "rect", "path", "text", "tspan"}
	active := func(a xml.Attr) bool {
		return strings.HasPrefix(strings.ToLower(a.Name.Local), "on") || a.Name.Local == "style" || strings.Contains(a.Value, "url(")
	}
	if bytes.Count(drawing, []byte("<!")) != 1 || !bytes.Contains(drawing, []byte(Signature)) || bytes.Contains(drawing, []byte("<?")) {
		return false
	}
	for decoder := xml.NewDecoder(bytes.NewReader(drawing)); ; {
		token, err := decoder.Token()
		if err != nil {
			return err == io.EOF
		}
		if e, ok := token.(xml.StartElement); ok && (!slices.Contains(elements, e.Name.Local) || slices.ContainsFunc(e.Attr, active)) {
			return false
		}
	}
}
