package explain

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Models returns every model of a catalog.
func Models(c *dissect.Catalog) ([]*dissect.Model, error) {
	var models []*dissect.Model
	for _, name := range c.Names() {
		m, err := c.Model(name)
		if err != nil {
			return nil, err
		}
		models = append(models, m)
	}
	return models, nil
}

// Catalog lists the models.
func Catalog(c *dissect.Catalog) (string, error) {
	models, err := Models(c)
	if err != nil {
		return "", err
	}
	var lines [][]string
	for _, m := range models {
		motors := ""
		if m.Motors > 0 {
			motors = strconv.Itoa(m.Motors)
		}
		lines = append(lines, []string{m.Name, motors, strconv.Itoa(countSettings(m)), m.Description})
	}
	const modelColumn, kindColumn = 0, 3
	return layout.Table([]string{"MODEL", "MOTORS", "PARAMETERS", "KIND"}, lines, modelColumn, kindColumn)
}

// countSettings counts the axis and global parameters, without the user variables.
func countSettings(m *dissect.Model) (count int) {
	for _, p := range m.Parameters() {
		if p.Space <= dissect.Global && p.Bank != tmcl.UserVariables {
			count++
		}
	}
	return count
}

// matches reports whether each word is the parameter's number, or occurs in its
// description or in also.
func matches(p *dissect.Parameter, words []string, also string) bool {
	description := p.Name + " " + p.Role.String() + " " + also + " " + facts(p)
	if len(p.Inferred) > 0 {
		description += " inferred" // but not its keys, or "unit" would match most
	}
	for _, word := range words {
		found := containsInAnyCase(description, word)
		if number, isNumber := numberIn(word); isNumber {
			found = number == p.Number
		}
		if !found {
			return false
		}
	}
	return true
}

// numberIn reads decimal, or hex after 0x.
func numberIn(word string) (number int, isNumber bool) {
	digits, base := word, 10
	if hex, isHex := strings.CutPrefix(strings.ToLower(word), "0x"); isHex {
		digits, base = hex, 16
	}
	n, err := strconv.ParseInt(digits, base, 0)
	return int(n), err == nil
}

// entries returns a model's parameters, and then its registers.
func entries(m *dissect.Model) []*dissect.Parameter { return append(m.Parameters(), m.Registers()...) }

func containsInAnyCase(s, part string) bool {
	return strings.Contains(strings.ToLower(s), strings.ToLower(part))
}

func hasBanks(space dissect.Space) bool { return space == dissect.Global || space == dissect.Port }

// place returns the title of the section that lists a parameter.
func place(m *dissect.Model, p *dissect.Parameter) string {
	if p.Space == dissect.Register {
		return "registers of the " + m.Chips[p.Bank]
	}
	if hasBanks(p.Space) {
		return fmt.Sprintf("%ss, bank %d", p.Space, p.Bank)
	}
	return p.Space.String() + "s"
}

// Search lists the models and the parameters that match all the words.
func Search(c *dissect.Catalog, words []string) (string, error) {
	models, err := Models(c)
	if err != nil {
		return "", err
	}
	found := map[string][]string{}
	for _, m := range models {
		if containsInAnyCase(m.Name+" "+m.Description, strings.Join(words, " ")) {
			found["Models"] = append(found["Models"], m.Name)
		}
		for _, p := range entries(m) {
			if matches(p, words, "") {
				key := fmt.Sprintf("%s: %s %s", p.Name, p.Space, numberOf(p))
				if p.Bank != 0 && hasBanks(p.Space) {
					key += fmt.Sprint(" of bank ", p.Bank)
				}
				found[key] = append(found[key], m.Name)
			}
		}
	}
	if len(found) == 0 {
		return "", fmt.Errorf("no model or parameter matches %q\nTry fewer or shorter words", strings.Join(words, " "))
	}
	var out strings.Builder
	for _, key := range slices.Sorted(maps.Keys(found)) {
		out.WriteString(key + "\n" + text.Wrap("    ", strings.Join(found[key], ", ")))
	}
	return out.String(), nil
}

// Model shows a model, with the parameters that match all the words.
func Model(m *dissect.Model, words []string) (string, error) {
	out := strings.TrimSuffix(m.Name+": "+m.Description, ": ")
	if m.Motors > 0 {
		out += ", " + text.Count(m.Motors, "motor")
	}
	out += "\n"
	if len(words) == 0 {
		out += about(m)
	}
	list := slices.DeleteFunc(entries(m), func(p *dissect.Parameter) bool { return !matches(p, words, place(m, p)) })
	if len(list) == 0 && len(words) > 0 {
		return "", fmt.Errorf("no parameter of the %s matches %q\n`tmclsniff modules %[1]s` lists them all",
			m.Name, strings.Join(words, " "))
	}
	section := ""
	for len(list) > 0 {
		if place(m, list[0]) != section {
			section = place(m, list[0])
			out += "\n" + capitalised(section) + "\n"
		}
		n := runLength(list)
		out += runLine(list[0], n)
		list = list[n:]
	}
	return out, nil
}

// stemOf returns a name such as "user variable 7" without the parameter's number.
func stemOf(p *dissect.Parameter) (stem string, isNumbered bool) {
	return strings.CutSuffix(p.Name, " "+strconv.Itoa(p.Number))
}

// runLength counts the first parameters that differ only in their number, as
// the user variables do. Such a run takes one line.
func runLength(list []*dissect.Parameter) int {
	first := list[0]
	stem, isNumbered := stemOf(first)
	n := 1
	for ; isNumbered && n < len(list); n++ {
		next := list[n]
		continues := next.Name == stem+" "+strconv.Itoa(first.Number+n)
		if !continues || details(next) != details(first) || next.Space != first.Space || next.Bank != first.Bank {
			break
		}
	}
	return n
}

// numberOf gives a register's address in hex, as data sheets do.
func numberOf(p *dissect.Parameter) string {
	if p.Space == dissect.Register {
		return fmt.Sprintf("0x%02X", p.Number)
	}
	return strconv.Itoa(p.Number)
}

// runLine describes n parameters, from first on.
func runLine(first *dissect.Parameter, n int) string {
	const numberWidth = len("100-255")
	number := numberOf(first)
	name := first.Name
	if n > 1 {
		number += "-" + strconv.Itoa(first.Number+n-1)
		stem, _ := stemOf(first)
		name = stem + " N"
	}
	if d := details(first); d != "" {
		name += " (" + d + ")"
	}
	if role := first.Role.String(); role != "" {
		name += " [" + role + "]"
	}
	return text.Wrap(text.PadLeft(number, numberWidth)+"  ", name)
}

func about(m *dissect.Model) (out string) {
	line := func(label string, items []string) {
		if len(items) > 0 {
			out += text.Wrap(label+": ", strings.Join(items, ", "))
		}
	}
	var commands, motors, functions []string
	for _, opcode := range slices.Sorted(slices.Values(m.Commands)) {
		commands = append(commands, opcode.String())
	}
	for _, motor := range slices.Sorted(maps.Keys(m.MotorNames)) {
		motors = append(motors, fmt.Sprint(motor, " = ", m.MotorNames[motor]))
	}
	for _, opcode := range slices.Sorted(maps.Keys(m.Functions)) {
		functions = append(functions, opcode.String()+" = "+m.Functions[opcode])
	}
	line("Sources", m.Sources)
	line("Commands", commands)
	line("Motors", motors)
	line("Functions", functions)
	if slices.ContainsFunc(m.Parameters(), func(p *dissect.Parameter) bool { return len(p.Inferred) > 0 }) {
		out += text.Wrap("", "What is marked as inferred comes from a sibling. An inferred range or a ban on writing raises no warning.")
	}
	return out
}

// labelsAreFew reports whether a parameter names one special value, such as
// "off", which then says little of its range.
func labelsAreFew(p *dissect.Parameter) bool { return len(p.Values) == 1 }

// details gives a parameter's facts, and says which of them are inferred.
func details(p *dissect.Parameter) string {
	if len(p.Inferred) == 0 {
		return facts(p)
	}
	keys := strings.Replace(strings.Join(p.Inferred, ", "), "signed", "sign", 1)
	return strings.TrimPrefix(facts(p)+"; inferred: "+keys, "; ")
}

func facts(p *dissect.Parameter) string {
	if p.Space == dissect.Register {
		return strings.Trim(p.Access+"; "+fieldDetails(p), "; ")
	}
	var parts, labels []string
	for _, value := range slices.Sorted(maps.Keys(p.Values)) {
		labels = append(labels, fmt.Sprint(value, " = ", p.Values[value]))
	}
	for _, bit := range slices.Sorted(maps.Keys(p.Bits)) {
		label := fmt.Sprint("bit ", bit, " = ", p.Bits[bit])
		if p.Faults>>bit&1 != 0 {
			label += " [fault]"
		}
		labels = append(labels, label)
	}
	if labels == nil || labelsAreFew(p) {
		parts = append(parts, p.Range())
	}
	if p.Unsigned && !p.Ranged {
		parts = append(parts, "unsigned")
	}
	parts = append(parts, p.Unit, p.Access, strings.Join(labels, ", "))
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	return strings.Join(parts, "; ")
}
