package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/dissect"
)

func complete(cmd *cobra.Command, flag string, choices cobra.CompletionFunc) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, choices)) // it fails only if the flag is not defined
}

// oneOf completes a flag from a fixed list.
func oneOf(choices ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)
}

func completeModels(cmd *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	files, _ := cmd.Flags().GetStringArray("module-file") // every command with models has the flag
	catalog, err := dissect.NewCatalog(files...)
	if err != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	var choices []string
	before := typed[:strings.LastIndexAny(typed, "=:")+1] // the BUS: or ADDRESS= that was typed
	for _, name := range catalog.Names() {
		if strings.HasPrefix(strings.ToUpper(before+name), strings.ToUpper(typed)) {
			choices = append(choices, before+name)
		}
	}
	return choices, cobra.ShellCompDirectiveNoFileComp
}

func completePorts(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	ports, _ := listPorts() // what could be listed is still worth offering
	var choices []string
	for _, p := range ports {
		if strings.HasPrefix(p.source, typed) {
			choices = append(choices, cobra.CompletionWithDesc(p.source, p.description))
		}
	}
	return choices, cobra.ShellCompDirectiveDefault
}
