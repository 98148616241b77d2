package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/report/explain"
)

func newModules(c *console) *cobra.Command {
	var search string
	var files []string
	cmd := &cobra.Command{
		Use:   "modules [MODEL] [WORD...]",
		Short: "List the known models, show one model's parameters, or search them",
		Example: `  tmclsniff modules
  tmclsniff modules TMCM-3351
  tmclsniff modules 3351 current
  tmclsniff modules --search "supply voltage"`,
		ValidArgsFunction: completeModels,
		RunE: func(_ *cobra.Command, args []string) error {
			catalog, err := dissect.NewCatalog(files...)
			if err != nil {
				return err
			}
			s, err := lookUp(catalog, args, search)
			if err != nil {
				return err
			}
			return c.print(s)
		},
	}
	cmd.Flags().StringVar(&search, "search", "", "show only the parameters with these `WORDS` in their name, or this number")
	moduleFileFlag(cmd, &files)
	return cmd
}

// lookUp takes words that name no model as words to search for.
func lookUp(catalog *dissect.Catalog, args []string, search string) (string, error) {
	if len(args) == 0 && search == "" {
		return explain.Catalog(catalog)
	}
	words := searchWords(search, args)
	if len(args) == 0 {
		return explain.Search(catalog, words)
	}
	model, err := catalog.Model(args[0])
	if err == nil {
		return explain.Model(model, searchWords(search, args[1:]))
	}
	if found, searchErr := explain.Search(catalog, words); searchErr == nil {
		return found, nil
	}
	return "", err
}

func searchWords(search string, args []string) []string {
	return strings.Fields(search + " " + strings.Join(args, " "))
}
