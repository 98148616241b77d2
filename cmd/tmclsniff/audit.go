package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/internal/report/audit"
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
		RunE: func(cmd *cobra.Command, args []string) error {
			policy, err := j.readPolicy(j.policy)
			if err != nil {
				return err
			}
			a := audit.New(j.analysis.Machine, policy)
			a.NoScript = j.format != "tmc"
			j.analysis.OnStep, j.analysis.OnEarlierStep = a.Watch, a.Recall
			j.statesWindow = j.format == "text"
			r, inputErr := j.gather(cmd.Context(), args, a.Add)
			if r == nil {
				return inputErr
			}
			r.advise()
			for _, hint := range a.IdleRules() {
				c.notice(hint)
			}
			if policy != nil && r.cutShort == "" && (j.count > 0 || j.duration > 0) {
				c.notice("the policy was checked only up to the end that --count or --duration sets")
			}
			a.Incomplete = r.shortfall(inputErr)
			printErr := j.printReport(renderers{"text": j.withScope(a.Text), "json": a.JSON, "tmc": a.Script, "junit": a.JUnit})
			return conclude(a.Violated(), inputErr, printErr, a.Inconclusive())
		},
	}
	cmd.Flags().StringVar(&j.policy, "policy", "", "check the rules in this YAML `FILE`")
	j.reportFlags(cmd, "text", "json", "tmc", "junit")
	j.filterFlag(cmd)
	return cmd
}

// readPolicy returns nil for an empty path.
func (j *job) readPolicy(path string) (*audit.Policy, error) {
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
	policy, err := audit.ReadPolicy(path, catalog)
	if err != nil {
		return nil, err
	}
	for _, hint := range policy.Hints {
		j.notice(hint)
	}
	return policy, nil
}
