// Package rotation names the files of a rotated recording, for the code that
// writes them and the code that reads them. The recording bus.pcapng has the
// parts bus_00001.pcapng, bus_00002.pcapng and so on, and
// bus.pcapng.gz has bus_00001.pcapng.gz.
package rotation

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// numberDigits is the least width of a part's number.
const numberDigits = 5

const gzipped = ".gz"

// IsGzipped reports whether a recording's name asks for compression.
func IsGzipped(path string) bool { return strings.HasSuffix(path, gzipped) }

// PartPath returns the path of one part of the recording at path.
func PartPath(path string, number int) string {
	stem, extension := split(path)
	return fmt.Sprintf("%s_%0*d%s", stem, numberDigits, number, extension)
}

// Parts returns the existing files that are named as parts of the recording at path.
func Parts(path string) []string { return find(split(path)) }

// find returns the files that have a part's number between stem and extension, sorted by name.
func find(stem, extension string) []string {
	folder, name := filepath.Split(stem)
	pattern := fmt.Sprintf(`^%s_\d{%d,}%s$`, regexp.QuoteMeta(name), numberDigits, regexp.QuoteMeta(extension))
	partName, err := regexp.Compile(pattern)
	if err != nil {
		return nil // the name is not UTF-8
	}
	entries, _ := os.ReadDir(filepath.Clean(folder)) // no folder, no parts
	var paths []string
	for _, entry := range entries {
		if partName.MatchString(entry.Name()) {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths
}

// split counts .pcapng.gz as one extension.
func split(path string) (stem, extension string) {
	stem = strings.TrimSuffix(path, filepath.Ext(path))
	if IsGzipped(path) {
		stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	}
	return stem, path[len(stem):]
}

// Content returns a file's content, gzipped or not, whose start tells if it is a part.
func Content(f *os.File, size int64) io.Reader {
	content, err := gzip.NewReader(io.NewSectionReader(f, 0, size))
	if err != nil {
		return f
	}
	return content
}
