package text

import "fmt"

// Times returns "once" or "3 times".
func Times(n int64) string {
	if n == 1 {
		return "once"
	}
	return fmt.Sprint(n, " times")
}
