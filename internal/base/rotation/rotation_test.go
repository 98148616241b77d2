package rotation

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestPartsAreFoundByTheirNames(t *testing.T) {
	t.Chdir(t.TempDir())
	want := []string{"a+b_00001.pcapng", "a+b_123456.pcapng"}
	others := []string{"a+b.pcapng", "a+b_1.pcapng", "a+b_00001.pcap", "aab_00001.pcapng"}
	for _, name := range slices.Concat(want, others) {
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if got := Parts("a+b.pcapng"); !slices.Equal(got, want) {
		t.Errorf("found %q, want %q", got, want)
	}
	if got := PartPath("a+b.pcapng", 1); got != want[0] {
		t.Errorf("the first part is %q, want %q", got, want[0])
	}
	if got := Parts(filepath.Join("missing", "a+b.pcapng")); got != nil {
		t.Errorf("found %q in a folder that is not there", got)
	}
}
