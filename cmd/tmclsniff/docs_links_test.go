//go:build unix

package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

var (
	codeBlock     = regexp.MustCompile("(?s)```.*?```")
	notInAnAnchor = regexp.MustCompile(`[^\w -]`)
)

// TestDocLinksResolve follows each link in a page, and each docs/ path in code and scripts.
func TestDocLinksResolve(t *testing.T) {
	const root = "../.."
	Check(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() {
			if name := entry.Name(); name == ".git" || name == "dist" {
				return fs.SkipDir
			}
			return nil
		}
		switch filepath.Ext(path) {
		case ".md":
			for _, link := range captures(`\]\(([^):]+)\)`, prose(t, path)) {
				if strings.HasPrefix(link, "#") {
					link = entry.Name() + link
				}
				checkLink(t, path, filepath.Join(filepath.Dir(path), link))
			}
		case ".go", ".lua", ".html", ".js", ".yaml", "":
			for _, link := range captures(`(?:[^\w/]|\.\./)(docs/[\w/-]+\.\w+(?:#[\w-]+)?)`, string(Read(t, path))) {
				checkLink(t, path, filepath.Join(root, link))
			}
		}
		return nil
	}))
}

// prose returns a page without its blocks of code.
func prose(t *testing.T, path string) string {
	return codeBlock.ReplaceAllString(string(Read(t, path)), "")
}

func checkLink(t *testing.T, from, link string) {
	path, anchor, hasAnchor := strings.Cut(link, "#")
	if _, err := os.Stat(path); err != nil {
		t.Errorf("%s: %v", from, err)
	} else if hasAnchor && !slices.Contains(anchors(t, path), anchor) {
		t.Errorf("%s: %s has no heading for #%s", from, path, anchor)
	}
}

// anchors returns the names that GitHub gives a page's headings.
func anchors(t *testing.T, path string) (names []string) {
	for _, heading := range captures(`(?m)^#+ (.*)`, prose(t, path)) {
		names = append(names, strings.ReplaceAll(notInAnAnchor.ReplaceAllString(strings.ToLower(heading), ""), " ", "-"))
	}
	return names
}
