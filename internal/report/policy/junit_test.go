package policy_test

import (
	"encoding/xml"
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestJUnitHasACaseForEachRule(t *testing.T) {
	const rules = `rules:
  - {name: "<a> & \"b\" ]]> \uFFFF", forbid: command == "MST"}
  - {name: twice, over: moves, forbid: outcome == "failed"}
  - {name: twice, forbid: command == "ROR"}
`
	out, err := checkedByFile(t, rules, "3351", Story(t, strings.Repeat("MST 0;", 102)+rests)).JUnit()
	Check(t, err)
	var report struct {
		Suite struct {
			Tests    int `xml:"tests,attr"`
			Failures int `xml:"failures,attr"`
			Errors   int `xml:"errors,attr"`
			Cases    []struct {
				Name    string `xml:"name,attr"`
				Failure string `xml:"failure"`
				Error   string `xml:"error"`
			} `xml:"testcase"`
		} `xml:"testsuite"`
	}
	Check(t, xml.Unmarshal([]byte(out), &report))
	suite := report.Suite
	Equal(t, "tests, failures, errors and cases", [...]int{suite.Tests, suite.Failures, suite.Errors, len(suite.Cases)}, [...]int{3, 1, 1, 3})
	broken, open, holds := suite.Cases[0], suite.Cases[1], suite.Cases[2]
	Contains(t, broken.Name, "<a> & ", "]]>")
	Contains(t, broken.Failure, "broken 103 times", "frame 1: MST 0 to address 1\n", "frame 199: ", "leaves out 3 later violations")
	Contains(t, open.Error, "the capture shows no move", "Capture while")
	Equal(t, "the rule that holds", holds.Name+holds.Failure+holds.Error, "twice (2)")
}

func TestJUnitPassesNoRuleOverAGap(t *testing.T) {
	out, err := checked(t, `forbid: command == "ROR"`, "3351", Story(t, "MST 0; gap; MST 0")).JUnit()
	Check(t, err)
	Contains(t, out, `errors="1"`, "the capture has 1 gap")
}
