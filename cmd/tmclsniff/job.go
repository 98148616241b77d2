package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/record"
	"github.com/tmclsniff/tmclsniff/internal/pipeline"
)

// standardStream, in place of a file's name, is standard input or output.
const standardStream = "-"

// job is what the flags of a command that reads traffic say.
type job struct {
	*console
	analysis *analysis.Analysis
	options  pipeline.Options
	record   record.Options
	duration time.Duration
	count    int64
	since    string
	until    string
	filter   string
	trigger  string
	size     string // of --rotate-size
	policy   string // the file
	format   string
	formats  []string // that the command can write
	given    func(flag string) bool

	statesWindow bool // the report says what the window covers, so no notice needs to
}

func newJob(c *console) *job {
	j := &job{console: c, analysis: analysis.New()}
	j.options.DefaultMachine = os.Getenv(machineVariable)
	return j
}

func (j *job) recordsToStdout() bool { return j.record.Path == standardStream }

func (j *job) heardAnything() bool {
	return len(j.analysis.Health.Buses) > 0 && !j.analysis.AwaitsWindow()
}

// check finds the mistakes in the flags before any input is opened.
func (j *job) check() (err error) {
	r := &j.record
	if j.size != "" {
		if r.RotateSize, err = parseSize(j.size); err != nil {
			return err
		}
	}
	r.Triggered = j.trigger != ""

	rotates := r.RotateSize > 0 || r.RotateTime > 0
	negativeTime := min(j.duration, j.options.ReplyTimeout, r.RotateTime, r.Before, r.After) < 0
	negativeCount := j.count < 0 || r.Keep < 0
	windowGiven := j.given("before") || j.given("after")
	switch {
	case j.formats != nil && !slices.Contains(j.formats, j.format):
		return fmt.Errorf("--format %s: this command writes %s", j.format, text.List(j.formats, "or"))
	case negativeTime || negativeCount:
		return errors.New("a duration or count is negative; give one such as 10s or 100")
	case (rotates || r.Triggered) && r.Path == "":
		return errors.New("--trigger and rotation apply to a recording\nAdd -w FILE; to show only some rows, use --filter")
	case windowGiven && !r.Triggered:
		return errors.New("--before and --after need --trigger\nAdd --trigger EXPR and -w FILE, or leave them out")
	case rotates && j.recordsToStdout():
		return errors.New("standard output cannot be rotated\nGive -w a file name")
	case r.Keep > 0 && !rotates:
		return errors.New("--keep needs --rotate-size or --rotate-time")
	case j.recordsToStdout() && isTerminal(j.stdout):
		return errors.New("-w - writes binary pcapng, which a terminal cannot show\n" +
			"Pipe it into a program, as in `| wireshark -k -i -`, or name a file")
	}
	return nil
}

// The bounds of --rotate-size, in bytes.
const (
	leastSize = 1000
	sizeLimit = 1e15 // well within an int64
)

// sizeUnits are in upper case, and without their B.
var sizeUnits = map[string]float64{
	"":  1,
	"K": 1e3, "M": 1e6, "G": 1e9,
	"KI": 1 << 10, "MI": 1 << 20, "GI": 1 << 30,
}

func parseSize(s string) (int64, error) {
	upper := strings.ToUpper(strings.ReplaceAll(s, " ", ""))
	digits := strings.TrimRight(upper, "KMGIB")
	unit := strings.TrimSuffix(upper[len(digits):], "B")
	n, err := strconv.ParseFloat(digits, 64)
	size := n * sizeUnits[unit] // 0 if the unit is unknown
	inRange := size >= leastSize && size < sizeLimit
	if err != nil || !inRange {
		return 0, fmt.Errorf("--rotate-size %s: give a size of at least 1kB, such as 100MB", s)
	}
	return int64(size), nil
}

// compile returns nil for an empty expression.
func (j *job) compile(flag, source string) (*filter.Filter, error) {
	if source == "" {
		return nil, nil
	}
	f, err := filter.Compile(source)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	if hint := f.Hint(); hint != "" {
		j.notice(flag + ": " + hint)
	}
	return f, j.hintAtNames(flag, f.Expression)
}

// hintAtNames tells of a name in an expression that can match nothing.
func (j *job) hintAtNames(flag string, e *filter.Expression) error {
	catalog, err := j.catalog()
	if err != nil {
		return err
	}
	if unknown := filter.CatalogNames(catalog).Check(e); unknown != nil {
		j.notice(flag + ": " + unknown.Error())
	}
	return nil
}

// catalog reads the module files when it is first called.
func (j *job) catalog() (_ *dissect.Catalog, err error) {
	if j.options.Catalog == nil {
		j.options.Catalog, err = dissect.NewCatalog(j.options.ModuleFiles...)
	}
	return j.options.Catalog, err
}
