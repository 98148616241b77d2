package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/internal/report/diff"
)

func newDiff(c *console) *cobra.Command {
	j := newJob(c)
	var timing bool
	cmd := &cobra.Command{
		Use:   "diff A B",
		Short: "Say what the host does differently in two captures",
		Long: `Compare two runs of host software by meaning. The values that were read and the
number of polls are no difference, and nor is time unless --timing is given. The
exit status is 1 if there is a difference, and 2 if the captures cannot show that
there is none.`,
		Example: `  tmclsniff diff release-1.pcapng release-2.pcapng
  tmclsniff diff --timing release-1.pcapng release-2.pcapng`,
		RunE: func(cmd *cobra.Command, args []string) error { return j.diff(cmd.Context(), args, timing) },
	}
	cmd.Flags().BoolVar(&timing, "timing", false, "compare the cycle times too, and rank what changed them")
	j.formatFlag(cmd, "text", "json")
	j.inputFlags(cmd)
	j.filterFlag(cmd)
	return cmd
}

func (j *job) diff(ctx context.Context, inputs []string, timing bool) error {
	var runs [2]*diff.Run
	bothStdin := slices.Equal(inputs, []string{standardStream, standardStream})
	if len(inputs) != len(runs) || bothStdin {
		return errors.New("diff compares two captures, of which one at most is standard input\nWrite `tmclsniff diff A B`")
	}
	var inputErr error
	for _, i := range readingOrder(inputs) {
		input := inputs[i]
		j.analysis = analysis.New() // what one run showed says nothing of the other
		runs[i] = diff.NewRun(j.analysis.Machine, timing)
		j.analysis.OnStep = runs[i].Watch
		r, err := j.gather(ctx, []string{input}, runs[i].Add)
		if r == nil {
			return err
		}
		r.advise()
		runs[i].End(r.shortfall(err))
		if r.cutShort != "" {
			err = errors.Join(err, fmt.Errorf("the comparison is inconclusive: %s\nRun it again, to its end", r.cutShort))
		}
		if runs[i].Requests == 0 && r.cutShort != "" {
			return err
		}
		if runs[i].Requests == 0 {
			empty := fmt.Errorf("%s holds no requests, so there is nothing to compare\n"+
				"`tmclsniff diagnose %[1]s` may say why", input)
			return errors.Join(err, empty)
		}
		inputErr = errors.Join(inputErr, err)
	}
	d := diff.Compare(runs[0], runs[1], inputs[0], inputs[1])
	printErr := j.printReport(renderers{"text": d.Text, "json": d.JSON})
	j.hintAfter(d.Mentions())
	return conclude(d.Count() > 0, inputErr, printErr, d.Inconclusive())
}

// readingOrder puts a live source last, since the Ctrl-C that ends it ends all reading.
func readingOrder(inputs []string) []int {
	if spec.Parse(inputs[0]).Live() && !spec.Parse(inputs[1]).Live() {
		return []int{1, 0}
	}
	return []int{0, 1}
}
