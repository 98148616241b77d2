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
		count := len(slices.DeleteFunc(m.Parameters(), func(p *dissect.Parameter) bool { return p.Space > dissect.Global || p.Bank == userVariables }))
		lines = append(lines, []string{m.Name, motors, strconv.Itoa(count), m.Description})
	}
	return layout.Table([]string{"MODEL", "MOTORS", "PARAMETERS", "KIND"}, lines, 0, 3)
}

const userVariables = 2 // the bank

func matches(p *dissect.Parameter, words []string, also string) bool {
	haystack := strings.ToLower(p.Name + " " + also + " " + details(p))
	for _, word := range words {
		if number, err := strconv.Atoi(word); err == nil && number != p.Number || err != nil && !strings.Contains(haystack, strings.ToLower(word)) {
			return false
		}
	}
	return true
}

func place(p *dissect.Parameter) string {
	if p.Space == dissect.Global || p.Space == dissect.Port {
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
		if strings.Contains(strings.ToLower(m.Name+" "+m.Description), strings.ToLower(strings.Join(words, " "))) {
			found["Models"] = append(found["Models"], m.Name)
		}
		for _, p := range m.Parameters() {
			if matches(p, words, "") {
				key := fmt.Sprintf("%s: %s %d", p.Name, p.Space, p.Number)
				if p.Bank != 0 {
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
	if out += "\n"; len(words) == 0 {
		out += about(m)
	}
	all := m.Parameters()
	list := slices.DeleteFunc(all, func(p *dissect.Parameter) bool { return !matches(p, words, place(p)) })
	if len(list) == 0 && len(words) > 0 {
		return "", fmt.Errorf("no parameter of the %s matches %q\n`tmclsniff modules %[1]s` lists them all", m.Name, strings.Join(words, " "))
	}
	for section := ""; len(list) > 0; {
		p, n := list[0], 1
		if place(p) != section {
			section = place(p)
			out += "\n" + strings.ToUpper(section[:1]) + section[1:] + "\n"
		}
		// A numbered run, such as the user variables, takes one line.
		stem, numbered := strings.CutSuffix(p.Name, " "+strconv.Itoa(p.Number))
		for numbered && n < len(list) && list[n].Name == stem+" "+strconv.Itoa(p.Number+n) && details(list[n]) == details(p) && place(list[n]) == section {
			n++
		}
		number, name := strconv.Itoa(p.Number), p.Name
		if n > 1 {
			number, name = fmt.Sprint(p.Number, "-", p.Number+n-1), stem+" N"
		}
		if d := details(p); d != "" {
			name += " (" + d + ")"
		}
		out, list = out+text.Wrap(fmt.Sprintf("%7s  ", number), name), list[n:]
	}
	return out, nil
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
	return out
}

func details(p *dissect.Parameter) string {
	var parts, labels []string
	for _, value := range slices.Sorted(maps.Keys(p.Values)) {
		labels = append(labels, fmt.Sprint(value, " = ", p.Values[value]))
	}
	for _, bit := range slices.Sorted(maps.Keys(p.Bits)) {
		if labels = append(labels, fmt.Sprint("bit ", bit, " = ", p.Bits[bit])); p.Faults>>bit&1 != 0 {
			labels[len(labels)-1] += " [fault]"
		}
	}
	if p.Ranged && labels == nil {
		parts = append(parts, fmt.Sprint(p.Min, " to ", p.Max))
	}
	return strings.Join(slices.DeleteFunc(append(parts, p.Unit, p.Access, strings.Join(labels, ", ")), func(s string) bool { return s == "" }), "; ")
}
