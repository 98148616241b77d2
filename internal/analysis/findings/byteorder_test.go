package findings_test

import (
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestByteOrder(t *testing.T) {
	// accepted makes one request of each value.
	accepted := func(request, values string) (lines []string) {
		for value := range strings.FieldsSeq(values) {
			lines = append(lines, "1 "+request+", "+value+" = 100 0")
		}
		return lines
	}
	for name, c := range map[string]struct {
		want, model string
		lines       []string
	}{
		"turns of 51200 steps":  {"", "3351", accepted("MVP ABS, 0", "13107200 26214400 -13107200 39321600")},
		"turns of 65536 counts": {"", "", accepted("MVP REL, 0", "$00810000 $014D0000 $04D20000 $FF130000")},
		"powers of two":         {"", "", accepted("MVP ABS, 0", "$01000000 $02000000 $10000000 $40000000")},
		"the ends of the range": {"", "", accepted("MVP ABS, 0", "$7FFFFFFF $80000000")},
		"masks":                 {"", "", accepted("SAP 230, 0", "$FF000000 $F0F00000 $81000000 $3FF00000")},
		"floats":                {"", "", accepted("SAP 230, 0", "$3F800000 $42C80000 $C0200000 $3E200000")},
		"user variables":        {"", "3351", accepted("SGP 7, 2", "$E8030000 $39300000 $DEAD0000")},
		"a refused mask":        {"refused", "", []string{"1 SAP 230, 0, $80000000 = 4 0"}},
		"the largest speed":     {"out-of-range", "3351", accepted("SAP 4, 0", "$7FFFFFFF")},
		"one speed too high":    {"out-of-range", "3351", accepted("SAP 4, 0", "51200 $01000000")},

		"reversed round targets": {"byte-order", "", accepted("MVP ABS, 0", "$E8030000 $D0070000 $00C80000")},
		"reversed odd targets":   {"byte-order", "3351", accepted("MVP ABS, 0", "$39300000 $31D40000 $C7CFFFFF")},
		"reversed turns":         {"byte-order", "", accepted("MVP ABS, 0", "$00C80000 $00900100 $00580200")},
		"reversed speeds":        {"byte-order", "", accepted("ROR 0", "$F4010000 $2C010000")},
		"reversed currents":      {"byte-order", "", accepted("SAP 6, 0", "$80000000 $64000000")},
		"a reversed setting":     {"byte-order", "3351", accepted("SAP 140, 0", "$08000000")},
		"a refused speed":        {"byte-order", "", []string{"1 SAP 4, 0, $00C80000 = 4 0"}},
	} {
		input := Write(t, "case.txt", Script(t, c.lines...))
		Equal(t, name, codes(diagnose(t, tmclsniff.Options{Modules: strings.Fields(c.model)}, input), false), c.want)
	}
}
