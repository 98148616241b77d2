//go:build manpages

package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
)

// The release script builds with this tag, which keeps a Markdown converter
// out of the program itself.
func init() {
	extras = append(extras, addMan)
}

func addMan(root *cobra.Command) {
	root.AddCommand(&cobra.Command{
		Use:    "man FOLDER",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			header := &doc.GenManHeader{Section: "1", Source: "tmclsniff " + root.Version, Manual: "User Commands"}
			return doc.GenManTree(root, header, args[0])
		},
	})
}
