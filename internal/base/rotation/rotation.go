// Package rotation names the files of a rotated recording, for the code that
// writes them and the code that reads them. The recording bus.pcapng has the
// parts bus_00001.pcapng, bus_00002.pcapng and so on.
package rotation

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// numberDigits is the least width of a part's number.
const numberDigits = 5

// PartPath returns the path of one part of the recording at path.
func PartPath(path string, number int) string {
	stem, extension := split(path)
	return fmt.Sprintf("%s_%0*d%s", stem, numberDigits, number, extension)
}

// Parts returns the existing files that are named as parts of the recording at path.
func Parts(path string) []string { return find(path, "") }

// Readable returns Parts, and the parts that are left only in gzipped form.
// The path may end in .gz too.
func Readable(path string) []string {
	const gzipped = ".gz"
	if plain := Parts(path); len(plain) > 0 && strings.HasSuffix(path, gzipped) {
		return plain // the recording itself was given such a name
	}
	path = strings.TrimSuffix(path, gzipped)
	plain := Parts(path)
	packed := slices.DeleteFunc(find(path, gzipped), func(part string) bool {
		_, hasPlain := slices.BinarySearch(plain, strings.TrimSuffix(part, gzipped))
		return hasPlain
	})
	return append(packed, plain...)
}

// find returns the files that have a part's name and then suffix, sorted by name.
func find(path, suffix string) []string {
	stem, extension := split(filepath.Base(path))
	pattern := fmt.Sprintf(`^%s_\d{%d,}%s$`, regexp.QuoteMeta(stem), numberDigits, regexp.QuoteMeta(extension+suffix))
	partName, err := regexp.Compile(pattern)
	if err != nil {
		return nil // the name is not UTF-8
	}
	folder := filepath.Dir(path)
	entries, _ := os.ReadDir(folder) // no folder, no parts
	var paths []string
	for _, entry := range entries {
		if partName.MatchString(entry.Name()) {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

func split(path string) (stem, extension string) {
	extension = filepath.Ext(path)
	return strings.TrimSuffix(path, extension), extension
}
