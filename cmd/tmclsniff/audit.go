package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/report/audit"
	"github.com/tmclsniff/tmclsniff/internal/report/policy"
	"github.com/tmclsniff/tmclsniff/internal/report/script"
)

func newAudit(c *console) *cobra.Command {
	j := newJob(c)
	cmd := &cobra.Command{
		Use:   "audit INPUT...",
		Short: "Say what the host did to each module, and check it against a policy",
		Long: `Say what the host did to each module: settings, EEPROM writes, refusals, moves,
polls, resets and programs, and where the time of a cycle goes. --format tmc
prints the settings as a TMCL script. With --policy the exit status is 1 if a
rule is broken, and 2 if the capture cannot show that none is.`,
		Example: `  tmclsniff audit run.pcapng
  tmclsniff audit run.pcapng --format tmc > settings.tmc
  tmclsniff audit run.pcapng --policy policy.yaml
  tmclsniff audit run.pcapng --policy policy.yaml --format junit > report.xml`,
		RunE: func(cmd *cobra.Command, args []string) error { return j.audit(cmd.Context(), args) },
	}
	cmd.Flags().StringVar(&j.policy, "policy", "", "check the rules in this YAML `FILE`")
	j.reportFlags(cmd, "text", "json", "tmc", "junit")
	j.filterFlag(cmd)
	return cmd
}

func (j *job) audit(ctx context.Context, inputs []string) error {
	rules, err := j.readPolicy(j.policy)
	if err != nil {
		return err
	}
	// Only what will be printed is collected. A policy also gives the exit status, in every format.
	var all collectors
	var report *audit.Audit
	var formats renderers
	switch j.format {
	case "junit":
		formats = renderers{"junit": rules.JUnit}
	case "tmc":
		settings := script.New(j.analysis.Machine)
		all, formats = collectors{settings}, renderers{"tmc": settings.Text}
	default:
		report = audit.New(j.analysis.Machine)
		all, formats = collectors{report}, renderers{"text": j.withScope(report.Text), "json": report.JSON}
	}
	if rules != nil {
		all = append(all, rules)
	}
	j.analysis.OnStep, j.analysis.OnEarlierStep = all.Watch, all.Recall
	j.statesWindow = j.format == "text"
	r, inputErr := j.gather(ctx, inputs, all.Add)
	if r == nil {
		return inputErr
	}
	r.advise()
	all.End(r.shortfall(inputErr))
	verdict := j.verdictOn(rules, r)
	if report != nil && rules != nil {
		report.Verdict = verdict
	}
	printErr := j.printReport(formats)
	if report != nil {
		j.hintAfter(report.Mentions())
	}
	return conclude(verdict.Violated(), inputErr, printErr, verdict.Inconclusive())
}

// verdictOn tells of what limits a policy's check. With no policy, the verdict has no objection.
func (j *job) verdictOn(rules *policy.Policy, r *reading) *policy.Verdict {
	if rules == nil {
		return new(policy.Verdict)
	}
	for _, hint := range rules.IdleRules() {
		j.notice(hint)
	}
	if r.cutShort == "" && (j.count > 0 || j.duration > 0) {
		j.notice("the policy was checked only up to the end that --count or --duration sets")
	}
	return rules.Verdict()
}

// readPolicy returns nil for an empty path.
func (j *job) readPolicy(path string) (*policy.Policy, error) {
	if path == "" && j.format == "junit" {
		return nil, errors.New("--format junit gives a test case for each rule of a policy\nAdd --policy FILE")
	}
	if path == "" {
		return nil, nil
	}
	catalog, err := j.catalog()
	if err != nil {
		return nil, err
	}
	rules, err := policy.Read(path, catalog, j.analysis.Machine)
	if err != nil {
		return nil, err
	}
	for _, hint := range rules.Hints {
		j.notice(hint)
	}
	return rules, nil
}

// collector gathers what one output prints.
type collector interface {
	Recall(*machine.Step)   // each step before the window
	Watch(*machine.Step)    // each step within it
	Add(*dissect.Row) error // the row of that step, if the filter lets it through
	End(shortfall string)
}

// collectors passes each call on to several.
type collectors []collector

func (all collectors) Recall(step *machine.Step) {
	for _, c := range all {
		c.Recall(step)
	}
}

func (all collectors) Watch(step *machine.Step) {
	for _, c := range all {
		c.Watch(step)
	}
}

func (all collectors) Add(r *dissect.Row) error {
	for _, c := range all {
		if err := c.Add(r); err != nil {
			return err
		}
	}
	return nil
}

func (all collectors) End(shortfall string) {
	for _, c := range all {
		c.End(shortfall)
	}
}
