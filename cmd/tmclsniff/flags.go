package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/record"
)

// job is what the flags of a command that reads traffic say.
type job struct {
	*console
	analysis *analysis.Analysis
	options  tmclsniff.Options
	record   record.Options
	duration time.Duration
	count    int64
	filter   string
	trigger  string
	size     string
	format   string
	formats  []string
	given    func(flag string) bool
}

func newJob(c *console) *job { return &job{console: c, analysis: analysis.New()} }

func (j *job) inputFlags(cmd *cobra.Command) {
	f, o := cmd.Flags(), &j.options
	f.SortFlags, j.given = false, f.Changed
	f.StringArrayVar(&o.Baud, "baud", nil, "serial rate `N`, or auto to find it by listening (default 9600)")
	f.StringSliceVar(&o.Modules, "module", nil, "the `MODEL` at every address, or ADDRESS=MODEL; repeatable")
	moduleFileFlag(cmd, &o.ModuleFiles)
	f.StringSliceVar(&o.CANIDs, "can-id", nil, "a CAN `ID` that a module listens on; repeatable (default: learned)")
	f.StringSliceVar(&o.ReplyIDs, "reply-id", nil, "a CAN `ID` that replies use; repeatable (default: learned)")
	f.DurationVar(&o.ReplyTimeout, "reply-timeout", 0, fmt.Sprintf("how long a request waits for its reply (default %v)", decode.DefaultReplyTimeout))
	f.StringVar(&o.From, "from", "", "the `FORMAT` of files, if not by content: "+strings.Join(file.Formats(), ", "))
	f.BoolVar(&o.Reframe, "reframe", false, "ignore a recording's packet boundaries and frame its bytes afresh")
	f.DurationVar(&j.duration, "duration", 0, "stop after this long, such as 10s; in a file, by its own times")
	f.Int64Var(&j.count, "count", 0, "stop after `N` rows")
	complete(cmd, "module", completeModels)
	complete(cmd, "from", cobra.FixedCompletions(file.Formats(), cobra.ShellCompDirectiveNoFileComp))
	complete(cmd, "baud", cobra.FixedCompletions([]string{"auto", "9600", "19200", "38400", "57600", "115200", "1000000"}, cobra.ShellCompDirectiveNoFileComp))
}

func moduleFileFlag(cmd *cobra.Command, files *[]string) {
	cmd.Flags().StringArrayVar(files, "module-file", nil, "a YAML `FILE` that adds a model or amends one; repeatable")
}

func (j *job) liveFlags(cmd *cobra.Command) {
	f, o := cmd.Flags(), &j.options
	f.StringVar(&o.TX, "tx", "", "on a two-wire tap, the `PORT` on the wire from the host")
	f.StringVar(&o.RX, "rx", "", "on a two-wire tap, the `PORT` on the wire to the host")
	f.BoolVar(&o.Reconnect, "reconnect", false, "wait for an unplugged serial adapter; each replug raises RTS for a moment")
	complete(cmd, "tx", completePorts)
	complete(cmd, "rx", completePorts)
	cmd.ValidArgsFunction = completePorts
}

func (j *job) recordFlags(cmd *cobra.Command) {
	f, r := cmd.Flags(), &j.record
	f.StringVarP(&r.Path, "write", "w", "", "record to a pcapng `FILE`; - is standard output")
	f.BoolVar(&r.Force, "force", false, "let -w replace a file, or all the files of a rotated recording")
	f.StringVar(&j.size, "rotate-size", "", "begin a new file after this `SIZE`, such as 100MB")
	f.DurationVar(&r.RotateTime, "rotate-time", 0, "begin a new file after this long, such as 1h")
	f.IntVar(&r.Keep, "keep", 0, "keep only the last `N` files of a rotation")
	f.StringVar(&j.trigger, "trigger", "", "record only around the rows that match `EXPR`")
	f.DurationVar(&r.Before, "before", 10*time.Second, "how much to record before each --trigger match")
	f.DurationVar(&r.After, "after", 10*time.Second, "how much to record after each --trigger match")
}

func (j *job) filterFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&j.filter, "filter", "", "use only the rows that match `EXPR`, such as 'address == 3 && status != 100'")
}

func (j *job) formatFlag(cmd *cobra.Command, formats ...string) {
	j.formats = formats
	cmd.Flags().StringVar(&j.format, "format", formats[0], "the output: "+text.List(formats, "or"))
	complete(cmd, "format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
}

// check finds the mistakes in the flags before any input is opened.
func (j *job) check() (err error) {
	r := &j.record
	if j.size != "" {
		if r.RotateSize, err = parseSize(j.size); err != nil {
			return err
		}
	}
	rotates := r.RotateSize > 0 || r.RotateTime > 0
	r.Triggered = j.trigger != ""
	switch {
	case j.formats != nil && !slices.Contains(j.formats, j.format):
		return fmt.Errorf("--format %s: this command writes %s", j.format, text.List(j.formats, "or"))
	case min(j.duration, j.options.ReplyTimeout, r.RotateTime, r.Before, r.After) < 0 || j.count < 0 || r.Keep < 0:
		return errors.New("a duration or count is negative; give one such as 10s or 100")
	case (rotates || r.Triggered) && r.Path == "":
		return errors.New("--trigger and rotation apply to a recording\nAdd -w FILE; to show only some rows, use --filter")
	case !r.Triggered && (j.given("before") || j.given("after")):
		return errors.New("--before and --after need --trigger\nAdd --trigger EXPR and -w FILE, or leave them out")
	case rotates && r.Path == "-":
		return errors.New("standard output cannot be rotated\nGive -w a file name")
	case r.Keep > 0 && !rotates:
		return errors.New("--keep needs --rotate-size or --rotate-time")
	case r.Path == "-" && terminalWidth(j.stdout) > 0:
		return errors.New("-w - writes binary pcapng, which a terminal cannot show\nPipe it into a program, as in `| wireshark -k -i -`, or name a file")
	}
	return nil
}

func parseSize(s string) (int64, error) {
	upper := strings.ToUpper(strings.ReplaceAll(s, " ", ""))
	digits := strings.TrimRight(upper, "KMGIB")
	unit := map[string]float64{"": 1, "K": 1e3, "M": 1e6, "G": 1e9, "KI": 1 << 10, "MI": 1 << 20, "GI": 1 << 30}[strings.TrimSuffix(upper[len(digits):], "B")]
	n, err := strconv.ParseFloat(digits, 64)
	if size := n * unit; err == nil && size >= 1000 && size < 1e15 {
		return int64(size), nil
	}
	return 0, fmt.Errorf("--rotate-size %s: give a size of at least 1kB, such as 100MB", s)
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
	if f.Hint != "" {
		j.notice(flag + ": " + f.Hint)
	}
	return f, nil
}
