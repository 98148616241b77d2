// Package wireshark makes the Lua dissector, and installs it with the extcap.
package wireshark

import (
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/report/explain"
)

//go:embed tmcl.lua
var dissector string

// Plugin returns the dissector with its tables, which come from the catalog so
// that the two cannot drift apart.
func Plugin(catalog *dissect.Catalog) (string, error) {
	models, err := explain.Models(catalog)
	if err != nil {
		return "", err
	}
	return dissector + "\n-- What follows is generated. To add a model, run `tmclsniff wireshark install --module-file FILE`.\n" +
		protocolTables(catalog) + modelTables(models), nil
}

// quote makes a Lua string that can only ever be text.
func quote(s string) string {
	var out strings.Builder
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			fmt.Fprintf(&out, `\%03d`, c)
		} else {
			out.WriteByte(c)
		}
	}
	return `"` + out.String() + `"`
}

func protocolTables(catalog *dissect.Catalog) string {
	var commands, statuses strings.Builder
	d, bus := dissect.NewDissector(catalog, dissect.Options{}), new(capture.Bus)
	for n := range 256 {
		f := decode.Frame{Bus: bus, Kind: decode.Request, Asked: decode.None, HasOperands: true, Instruction: decode.Instruction{Opcode: decode.Opcode(n)}}
		var symbols []string
		for ; f.Symbol() != ""; f.Type++ {
			symbols = append(symbols, quote(f.Symbol()))
		}
		name := "nil"
		if f.Opcode.Mnemonic() != "" {
			name = quote(f.Opcode.Mnemonic())
		}
		// What the dissector makes of a sample shows what the operands are.
		var r dissect.Row
		f.Type = 1
		d.Frame(&f, &r)
		fmt.Fprintf(&commands, "\t[%d] = { name = %s, operands = %s, symbols = {%s}, space = %d, motor = %t },\n",
			n, name, quote(f.Opcode.Operands()), strings.Join(symbols, ", "), r.Space, r.Axis != decode.None)
		if s := decode.Status(n).String(); s != fmt.Sprint("status ", n) {
			fmt.Fprintf(&statuses, "\t[%d] = %s,\n", n, quote(s))
		}
	}
	return "\ncommands = {\n" + commands.String() + "}\n\nstatuses = {\n" + statuses.String() + "}\n"
}

func labels[K int | int64](name string, byNumber map[K]string) string {
	if byNumber == nil {
		return ""
	}
	var entries []string
	for _, n := range slices.Sorted(maps.Keys(byNumber)) {
		entries = append(entries, fmt.Sprintf("[%d] = %s", n, quote(byNumber[n])))
	}
	return ", " + name + " = { " + strings.Join(entries, ", ") + " }"
}

func modelTables(list []*dissect.Model) string {
	var parameters, models, versions strings.Builder
	places := map[string]int{} // models share most of their parameters
	for _, m := range list {
		fmt.Fprintf(&models, "\t[%s] = { wide = %t, slots = {", quote(m.Name), m.IndexBits == 12)
		roles := ""
		for i, p := range m.Parameters() {
			entry := "name = " + quote(p.Name) + labels("values", p.Values) + labels("bits", p.Bits)
			if p.Unit != "" {
				entry += ", unit = " + quote(p.Unit)
			}
			if p.Unsigned {
				entry += ", unsigned = true"
			}
			if places[entry] == 0 {
				places[entry] = len(places) + 1
				fmt.Fprintf(&parameters, "\t[%d] = { %s },\n", places[entry], entry)
			}
			if i%8 == 0 {
				models.WriteString("\n\t\t")
			}
			fmt.Fprintf(&models, "[%d]=%d,", (int(p.Space)*256+p.Bank)*4096+p.Number, places[entry])
			if role, ok := strings.CutPrefix(p.Name, "target "); ok && p.Space == dissect.Axis && (role == "velocity" || role == "position") {
				roles += fmt.Sprintf(", %s = %d", role, places[entry])
			}
		}
		models.WriteString("\n\t}" + roles + " },\n")
		for _, prefix := range m.VersionStrings {
			fmt.Fprintf(&versions, "\t[%s] = %s,\n", quote(prefix), quote(m.Name))
		}
		for _, number := range m.ModuleNumbers {
			fmt.Fprintf(&versions, "\t[\"#%d\"] = %s,\n", number, quote(m.Name))
		}
	}
	return "\nparameters = {\n" + parameters.String() + "}\n\nversions = {\n" + versions.String() +
		"}\n\n-- A slot is (space * 256 + bank) * 4096 + number.\nmodels = {\n" + models.String() + "}\n"
}
