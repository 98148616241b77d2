package policy

import (
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// suiteName is also each case's class, by which Jenkins and GitLab group the cases.
const suiteName = "tmclsniff.policy"

type testSuites struct {
	XMLName xml.Name  `xml:"testsuites"`
	Suite   testSuite `xml:"testsuite"`
}

type testSuite struct {
	Name     string     `xml:"name,attr"`
	Tests    int        `xml:"tests,attr"`
	Failures int        `xml:"failures,attr"`
	Errors   int        `xml:"errors,attr"`
	Cases    []testCase `xml:"testcase"`
}

type testCase struct {
	Class   string   `xml:"classname,attr"`
	Name    string   `xml:"name,attr"`
	Failure *problem `xml:"failure"`
	Error   *problem `xml:"error"`
}

// problem has its message in its body too, since GitLab shows only that.
type problem struct {
	Type    string `xml:"type,attr"`
	Message string `xml:"message,attr"`
	Body    string `xml:",chardata"`
}

func newProblem(kind, message string, details []string) *problem {
	return &problem{kind, message, message + "\n" + strings.Join(details, "\n")}
}

// JUnit returns the policy's rules as test cases. One that is broken is a
// failure, and one that is inconclusive an error.
func (p *Policy) JUnit() (string, error) {
	suite := testSuite{Name: suiteName}
	taken := map[string]bool{}
	for _, r := range p.applying() {
		c := testCase{Class: suiteName, Name: uniqueName(r.Rule, taken)}
		reasons, remedies := p.doubts(p.unjudgedAmong(r))
		switch {
		case r.Count > 0:
			c.Failure = r.failure()
			suite.Failures++
		case len(reasons) > 0:
			c.Error = newProblem("inconclusive", strings.Join(reasons, "; "), remedies)
			suite.Errors++
		}
		suite.Cases = append(suite.Cases, c)
	}
	suite.Tests = len(suite.Cases)
	out, err := xml.MarshalIndent(testSuites{Suite: suite}, "", "  ")
	return xml.Header + string(out) + "\n", err
}

// uniqueName numbers a name that comes again, since GitLab keeps only one case of each name.
func uniqueName(name string, taken map[string]bool) string {
	unique := name
	for n := 2; taken[unique]; n++ {
		unique = fmt.Sprintf("%s (%d)", name, n)
	}
	taken[unique] = true
	return unique
}

func (v Violation) failure() *problem {
	var lines []string
	for _, c := range v.cases {
		lines = append(lines, fmt.Sprintf("frame %d: %s", c.frame, c.what))
	}
	if rest := v.Count - int64(len(v.cases)); rest > 0 {
		lines = append(lines, "The list is cut here, and leaves out "+text.Count(rest, "later violation")+".")
	}
	return newProblem("broken", v.summary(), lines)
}
