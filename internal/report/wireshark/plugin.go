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
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/input/gaps"
	"github.com/tmclsniff/tmclsniff/internal/report/explain"
)

//go:embed tmcl.lua
var dissector string

//go:embed findings.lua
var findingsPart string

// Plugin returns the dissector with its tables, which come from the catalog so
// that the two cannot drift apart.
func Plugin(catalog *dissect.Catalog) (string, error) {
	models, err := explain.Models(catalog)
	if err != nil {
		return "", err
	}
	const notice = "\n-- What follows is generated. " +
		"To add a model, run `tmclsniff wireshark install --module-file FILE`.\n"
	tables := commandTable(catalog) + statusTable() + severityTable() + cutTable() +
		modelTables(catalog, models) + chipTable(models)
	return dissector + findingsPart + notice + tables, nil
}

// quote makes a Lua string that can only ever be text.
func quote(s string) string {
	var out strings.Builder
	for _, c := range []byte(s) {
		isPrintable := c >= ' ' && c <= '~'
		if !isPrintable || c == '"' || c == '\\' {
			fmt.Fprintf(&out, `\%03d`, c)
		} else {
			out.WriteByte(c)
		}
	}
	return `"` + out.String() + `"`
}

// luaTable assigns a table, given the lines of its entries.
func luaTable(name, entries string) string { return name + " = {\n" + entries + "}\n" }

const byteValues = 256

func commandTable(catalog *dissect.Catalog) string {
	var entries strings.Builder
	for n := range byteValues {
		opcode := decode.Opcode(n)
		name := "nil"
		if opcode.Mnemonic() != "" {
			name = quote(opcode.Mnemonic())
		}
		r := sample(catalog, nil, decode.Instruction{Opcode: opcode, Type: 1})
		fmt.Fprintf(&entries, "\t[%d] = { name = %s, operands = %s, symbols = {%s}, space = %d, motor = %t },\n",
			n, name, quote(opcode.Operands()), symbols(opcode), r.Space, r.Axis != decode.None)
	}
	return "\n" + luaTable("commands", entries.String())
}

// sample returns what the dissector makes of a request to a model, which may be
// nil. That shows what the operands are.
func sample(catalog *dissect.Catalog, model *dissect.Model, request decode.Instruction) *dissect.Row {
	given := func(*capture.Bus, int) *dissect.Model { return model }
	frame := decode.Frame{Bus: new(capture.Bus), Kind: decode.Request, Asked: decode.None, HasOperands: true}
	frame.Instruction = request
	r := new(dissect.Row)
	dissect.NewDissector(catalog, dissect.Options{Given: given}).Frame(&frame, r)
	return r
}

// symbols lists the names of a command's types.
func symbols(opcode decode.Opcode) string {
	var names []string
	for in := (decode.Instruction{Opcode: opcode}); in.Symbol() != ""; in.Type++ {
		names = append(names, quote(in.Symbol()))
	}
	return strings.Join(names, ", ")
}

func statusTable() string {
	var entries strings.Builder
	for n := range byteValues {
		name := decode.Status(n).String()
		isUnknown := name == fmt.Sprint("status ", n)
		if !isUnknown {
			fmt.Fprintf(&entries, "\t[%d] = %s,\n", n, quote(name))
		}
	}
	return "\n" + luaTable("statuses", entries.String())
}

func severityTable() string {
	var entries strings.Builder
	for _, code := range findings.Codes {
		fmt.Fprintf(&entries, "\t[%s] = %s,\n", quote(code.Name), quote(code.Severity))
	}
	return "\n" + luaTable("severities", entries.String())
}

// cutTable lists a Lua pattern for each reason by which a recording tells of a
// gap that the user asked for.
func cutTable() string {
	const anyCount = 987654321
	asPattern := strings.NewReplacer(fmt.Sprint(anyCount), "%d+", "-", "%-")
	var entries strings.Builder
	for _, cause := range []capture.Cause{
		{Kind: capture.TriggerCut},
		{Kind: capture.WindowCut},
		{Kind: capture.OldestParts, Count: 1},
		{Kind: capture.OldestParts, Count: anyCount},
	} {
		fmt.Fprintf(&entries, "\t%s,\n", quote("^"+asPattern.Replace(gaps.Reason(cause))+"$"))
	}
	return "\n" + luaTable("cuts", entries.String())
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

// parameterTable holds each distinct parameter once, since models share most of theirs.
type parameterTable struct {
	entries strings.Builder
	places  map[string]int
}

// add returns a parameter's place in the table, counted from 1.
func (t *parameterTable) add(p *dissect.Parameter) int {
	entry := "name = " + quote(p.Name) + labels("values", p.Values) + labels("bits", p.Bits)
	if p.Unit != "" {
		_, plain := p.Scaled(1)
		entry += ", unit = " + quote(p.Unit) + ", plain = " + quote(plain)
	}
	if p.Unsigned {
		entry += ", unsigned = true"
	}
	if p.Space == dissect.Port && strings.Contains(p.Access, "W") {
		entry += ", writable = true"
	}
	if t.places[entry] == 0 {
		t.places[entry] = len(t.places) + 1
		fmt.Fprintf(&t.entries, "\t[%d] = { %s },\n", t.places[entry], entry)
	}
	return t.places[entry]
}

// A model with wide indexes has more parameter numbers than a byte holds.
const (
	wideIndexBits = 12
	numbersInBank = 1 << wideIndexBits
)

func modelTables(catalog *dissect.Catalog, list []*dissect.Model) string {
	parameters := parameterTable{places: map[string]int{}}
	var models, versions strings.Builder
	for _, m := range list {
		models.WriteString(modelEntry(catalog, m, &parameters))
		for _, prefix := range m.VersionStrings {
			fmt.Fprintf(&versions, "\t[%s] = %s,\n", quote(prefix), quote(m.Name))
		}
		for _, number := range m.ModuleNumbers {
			fmt.Fprintf(&versions, "\t[\"#%d\"] = %s,\n", number, quote(m.Name))
		}
	}
	slotNote := fmt.Sprintf("-- A slot is (space * %d + bank) * %d + number.\n", byteValues, numbersInBank)
	return "\n" + luaTable("parameters", parameters.entries.String()) +
		"\n" + luaTable("versions", versions.String()) +
		"\n" + slotNote + luaTable("models", models.String())
}

// modelEntry maps a model's slots to places in the table of parameters.
func modelEntry(catalog *dissect.Catalog, m *dissect.Model, parameters *parameterTable) string {
	const slotsInLine = 8
	var slots, targets strings.Builder
	for i, p := range m.Parameters() {
		if i%slotsInLine == 0 {
			slots.WriteString("\n\t\t")
		}
		place := parameters.add(p)
		slot := (int(p.Space)*byteValues+p.Bank)*numbersInBank + p.Number
		fmt.Fprintf(&slots, "[%d]=%d,", slot, place)
		if quantity := targetOf(p); quantity != "" {
			fmt.Fprintf(&targets, ", %s = %d", quantity, place)
		}
	}
	return fmt.Sprintf("\t[%s] = { wide = %t, slots = {%s\n\t}%s%s },\n",
		quote(m.Name), m.IndexBits == wideIndexBits, slots.String(), targets.String(), registerAccess(catalog, m))
}

// targetOf returns "velocity" or "position" if a rotation or a move sets the
// parameter, whose unit is then that of the command's value.
func targetOf(p *dissect.Parameter) string {
	switch p.Role {
	case role.TargetVelocity:
		return "velocity"
	case role.TargetPosition:
		return "position"
	}
	return ""
}
