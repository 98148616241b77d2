package corpus

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestCorpus(t *testing.T) {
	for _, about := range Glob(t, "*/about.txt") {
		folder := filepath.Dir(about)
		t.Run(folder, func(t *testing.T) {
			options := tmclsniff.Options{Frames: true}
			if modules, err := os.ReadFile(filepath.Join(folder, "modules.txt")); err == nil {
				options.Modules = strings.Fields(string(modules))
			}
			result := Decode(t, options, Glob(t, filepath.Join(folder, "capture.*"))[0])
			Check(t, result.Err)
			got := result.Rows(t)
			want := Table(t, Read(t, filepath.Join(folder, "rows.csv")), ',')
			Equal(t, "rows", len(got), len(want))
			for i := range min(len(got), len(want)) {
				for field, cell := range want[i] {
					Equal(t, "frame "+got[i]["n"]+", "+field, got[i][field], cell)
				}
			}
			again := Decode(t, tmclsniff.Options{Frames: true}, Write(t, "again.pcapng", result.Recording))
			SameLines(t, "its recording", again.CSV, result.CSV)
		})
	}
}
