package yamlfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// lineBreak matches all that the library counts as one.
var lineBreak = regexp.MustCompile("\r\n|[\r\n\u0085\u2028\u2029]")

var (
	// libraryPrefix is how the library's errors begin. The line may be missing.
	libraryPrefix = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	// unknownAnchor is its error for an alias with no anchor, which has no line.
	unknownAnchor = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
	// unquoted is a value that begins with a tag's mark, or with a quotation that ends before it does.
	unquoted = regexp.MustCompile(`^[\s-]*[\w-]+:\s+(!.*|(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')\s*[^\s#'].*)`)
)

// syntaxError finds the line and the likely cause. The library often names the
// line on which the enclosing block begins.
func syntaxError(name, source string, err error) error {
	const longestAnchor = 64 // that is worth a search
	lines := lineBreak.Split(source, -1)
	if match := unknownAnchor.FindStringSubmatch(err.Error()); match != nil && len(match[1]) <= longestAnchor {
		anchor := match[1]
		use := regexp.MustCompile(`^[^#]*\*` + regexp.QuoteMeta(anchor) + `(?:[^\w-]|$)`)
		return fmt.Errorf("%s:%d: the alias *%s has no anchor; write &%s at a value above it, or quote the text",
			name, 1+max(0, slices.IndexFunc(lines, use.MatchString)), anchor, anchor)
	}
	for i, line := range lines {
		if match := unquoted.FindStringSubmatch(line); match != nil && yaml.Unmarshal([]byte(line), new(yaml.Node)) != nil {
			return fmt.Errorf("%s:%d: %s", name, i+1, shorten(needsQuotes(match[1])))
		}
	}
	advice := "indent with spaces, and quote text that holds : # { or ["
	if strings.Contains(source, ":\u00a0") {
		advice = "it has a no-break space after a colon, as text from a web page does; type a plain space there"
	}
	line := "1"
	message := err.Error()
	if match := libraryPrefix.FindStringSubmatch(message); match != nil {
		message = strings.TrimPrefix(message, match[0])
		line = cmp.Or(match[1], line)
	}
	return fmt.Errorf("%s:%s: this is not valid YAML (%s); %s", name, line, shorten(message), advice)
}

// needsQuotes says how to write a value whose first character YAML takes as its own.
func needsQuotes(value string) string {
	value, _, _ = strings.Cut(value, " #")
	value = strings.TrimSpace(value)
	return fmt.Sprintf("in YAML a value that begins with %c needs single quotes around all of it, as in '%s'",
		value[0], strings.ReplaceAll(value, "'", "''"))
}

// coreTags only say what type a value has.
var coreTags = []string{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq", "!!merge"}

// refuseTags looks for a value that begins with "!". YAML takes that for a tag and drops
// it, which would turn a condition into its opposite. Only the source shows a bare "!".
func (f *File) refuseTags(n *yaml.Node, lines [][]rune) {
	if n.Line <= len(lines) && n.Column <= len(lines[n.Line-1]) && n.Kind != yaml.AliasNode {
		written := lines[n.Line-1][n.Column-1:]
		if n.Anchor != "" {
			written = written[min(len(written), len("&"+n.Anchor)):]
		}
		first := slices.IndexFunc(written, func(r rune) bool { return r != ' ' && r != '\t' })
		isCoreTag := n.Style&yaml.TaggedStyle != 0 && slices.Contains(coreTags, n.Tag)
		if first >= 0 && written[first] == '!' && !isCoreTag && f.Err == nil {
			Value{file: f, node: n}.Fail(needsQuotes(string(written[first:])))
		}
	}
	for _, child := range n.Content {
		f.refuseTags(child, lines)
	}
}

// runesOf splits a source into lines, whose columns the library counts in runes.
// It returns none if the source can hold no tag.
func runesOf(source string) (lines [][]rune) {
	if !strings.Contains(source, "!") {
		return nil
	}
	for _, line := range lineBreak.Split(source, -1) {
		lines = append(lines, []rune(line))
	}
	return lines
}
