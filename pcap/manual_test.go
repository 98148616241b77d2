package pcap

import (
	"os"
	"strings"
	"testing"
)

func TestTheManualListsEveryKeyOfTheRecord(t *testing.T) {
	manual, err := os.ReadFile("../docs/recordings.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, k := range new(Record).keys() {
		if !strings.Contains(string(manual), "`"+k.name+"`") {
			t.Errorf("docs/recordings.md lacks the key %s", k.name)
		}
	}
}
