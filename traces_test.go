package tmclsniff_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// loggedFrame matches a request, or a reply of success, in the client's log.
var loggedFrame = regexp.MustCompile(`(?m)(?:->|<-) (\w+)\((?:type=(\d+), idx=(\d+)|status="Success"), value=0x(\w+)\)`)

// The groups of loggedFrame.
const (
	loggedCommand = iota + 1
	loggedType
	loggedMotor
	loggedValue
)

// asLogged spells a cell's number as the client does.
func asLogged(t *testing.T, cell string) string {
	n, err := strconv.ParseInt(cell, 10, 64)
	Check(t, err)
	return fmt.Sprintf("%08X", uint32(n))
}

func TestTracesAgreeWithTheClient(t *testing.T) {
	for _, path := range Glob(t, "testdata/traces/*.bin") {
		model, _, _ := strings.Cut(filepath.Base(path), "-")
		rows := Decode(t, tmclsniff.Options{Modules: []string{model}}, path).Rows(t)
		log := Read(t, strings.TrimSuffix(path, "bin")+"log")
		frames := loggedFrame.FindAllStringSubmatch(string(log), -1)
		Equal(t, path, len(rows), len(frames)/2) // one log ends with a request that was never sent
		for i, row := range rows {
			request, reply := frames[2*i], frames[2*i+1]
			Equal(t, path, row["command"], request[loggedCommand])
			Equal(t, path, row["type"], request[loggedType])
			Equal(t, path, row["motor"], request[loggedMotor])
			Equal(t, path, asLogged(t, row["value"]), request[loggedValue])
			Equal(t, path, row["status"], "100")
			Equal(t, path, asLogged(t, row["result"]), reply[loggedValue])

			isNamed := row["parameter"] != "" && row["guessed"] == "false"
			if row["number"] != "" && !isNamed {
				t.Errorf("%s: %s has no name", path, row["text"])
			}
		}
	}
}
