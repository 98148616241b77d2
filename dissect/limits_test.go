package dissect_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/dissect"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// numbered repeats a text, with the number of each copy for THIS and that of the one before for LAST.
func numbered(copies int, format string) string {
	var out strings.Builder
	for i := range copies {
		out.WriteString(strings.NewReplacer("THIS", fmt.Sprint(i+1), "LAST", fmt.Sprint(i)).Replace(format))
	}
	return out.String()
}

func TestModuleFilesThatMultiplyAreRefused(t *testing.T) {
	const wide = "model: M0\nindex_bits: 12\n"
	for name, c := range map[string]struct{ content, limit string }{
		"many models":       {numbered(2001, "---\nmodel: MTHIS\n"), "2000 models"},
		"many large models": {numbered(1999, "---\nmodel: MTHIS\nextends: TMCM-3351\n"), "24 MiB"},
		"many parents":      {wide + "extends: [" + numbered(9000, "stepper-flags, ") + "]", "24 MiB"},
		"a long line":       {wide + numbered(1999, "---\nmodel: MTHIS\nextends: MLAST\n"), "24 MiB"},
		"a range of tables": {wide + "axis: {0-4095: {name: p, values: {" + numbered(2000, "THIS: v, ") + "}}}", "24 MiB"},
		"a long text":       {wide + "description: " + numbered(1000, "word "), "4096 bytes"},
	} {
		_, err := dissect.NewCatalog(Write(t, "module.yaml", c.content))
		Contains(t, fmt.Sprint(name, ": ", err), "limit of "+c.limit)
	}
}

func TestLargeModuleFilesLoad(t *testing.T) {
	const first = "model: M0\nsources: a manual\naxis: {0: &p {name: p, unit: rpm}, 1: {<<: *p, name: q}}\n"
	for name, rest := range map[string]string{
		"shared ancestors": numbered(500, "---\nmodel: MTHIS\nextends: [MLAST, MLAST]\n"),
		"many models":      numbered(500, "---\nmodel: MTHIS\nextends: M0\n"),
	} {
		catalog, err := dissect.NewCatalog(Write(t, "module.yaml", first+rest))
		Check(t, err)
		last, err := catalog.Model("M500")
		Check(t, err)
		p := last.Parameter(dissect.Axis, 0, 1)
		Equal(t, name, fmt.Sprintln(last.Sources, p.Name, p.Unit), "[a manual] q rpm\n")
	}
}
