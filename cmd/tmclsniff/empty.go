package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// mayBeEmpty lists the flags whose empty value has a meaning: no machine file, and everything.
var mayBeEmpty = []string{"machine", "filter", "search"}

// refuseEmptyFlags keeps an unset variable in a script from turning a check or a recording off.
func refuseEmptyFlags(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if err == nil && isEmpty(f.Value) && !slices.Contains(mayBeEmpty, f.Name) {
			err = fmt.Errorf("%s has an empty value, perhaps from a variable that is not set\n"+
				"Give it a value, or leave the flag out", spelling(f))
		}
	})
	return err
}

func isEmpty(value pflag.Value) bool {
	values := []string{value.String()}
	if list, isList := value.(pflag.SliceValue); isList {
		values = list.GetSlice()
	}
	return len(values) == 0 || slices.ContainsFunc(values, func(v string) bool { return strings.TrimSpace(v) == "" })
}

func spelling(f *pflag.Flag) string {
	if f.Shorthand != "" {
		return "-" + f.Shorthand + " (--" + f.Name + ")"
	}
	return "--" + f.Name
}
