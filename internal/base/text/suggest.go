package text

import "strings"

// Suggest returns "; did you mean X?" for the choice nearest to word, or ""
// if none is near.
func Suggest(word string, choices []string) string {
	best := ""
	least := len(word)/2 + 2 // edits; so many make it another word
	for _, choice := range choices {
		isFarLonger := len(word) > 2*len(choice)+4 // it cannot be near, and would be slow to measure
		if choice == "" || isFarLonger {
			continue
		}
		if d := distance(strings.ToLower(word), strings.ToLower(choice)); d < least {
			best, least = choice, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// distance counts the edits from a to b. Swapping two neighbours is one edit.
func distance(a, b string) int {
	d := make([][]int, len(a)+1) // d[i][j] is the distance from a[:i] to b[:j]
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			d[i][j] = min(d[i-1][j]+1, d[i][j-1]+1, d[i-1][j-1]+change)
			swapped := i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]
			if swapped {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
