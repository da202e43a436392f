// Comparison prints, as Markdown, the published and the regenerated values of
// the results in an output folder. It makes the tables of docs/thesis.md.
package main

import (
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/rnglab/rnglab/internal/number"
	"github.com/rnglab/rnglab/outputs"
	"github.com/rnglab/rnglab/outputs/internal/study"
	"github.com/rnglab/rnglab/tests/table"
)

// listed is how many agreeing values of one claim are shown, rather than counted.
const listed = 12

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: comparison OUT")
	}
	manifests, _ := filepath.Glob(filepath.Join(os.Args[1], "*", "manifest.json"))
	if len(manifests) == 0 {
		log.Fatalf("%s holds no results", os.Args[1])
	}
	for _, manifest := range manifests {
		r, err := outputs.Load(filepath.Dir(manifest))
		if err != nil {
			log.Fatal(err)
		}
		write(os.Stdout, r)
	}
}

var escape = strings.NewReplacer("|", `\|`, "*", `\*`, "<", `\<`).Replace

func write(w io.Writer, r *table.Result) {
	fmt.Fprintf(w, "\n### %s\n\n%s\n\n| Claim | Of | Quantity | Published | Regenerated | |\n|---|---|---|---|---|---|\n", r.Folder(), escape(r.Description))
	var notes []string
	for _, test := range study.New(r, number.Typed).Tests {
		sheet := test.Expectations(math.MaxInt, listed)
		if sheet == nil {
			continue
		}
		for _, line := range sheet.Lines {
			cells := []string{escape(line.Heading)}
			for _, cell := range line.Cells {
				cells = append(cells, escape(cell.Text))
			}
			if status := &cells[len(cells)-1]; *status == table.Differs {
				*status = fmt.Sprintf("**differs** (%d)", len(notes)+1)
			} else if *status == table.TooNoisy {
				*status = fmt.Sprintf("*%s* (%d)", *status, len(notes)+1)
			}
			if line.Note != "" { // it follows the last line that it explains
				notes = append(notes, fmt.Sprintf("%d. %s\n", len(notes)+1, escape(line.Note)))
			}
			fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | "))
		}
	}
	if notes != nil {
		fmt.Fprint(w, "\n", strings.Join(notes, ""))
	}
}
