package canframe

import "testing"

func TestWhichErrorFramesAreFaults(t *testing.T) {
	for _, c := range []struct {
		what  string
		id    uint32
		state byte
		want  bool
	}{
		{"lost arbitration", 0x002, 0, false},
		{"that, with counters", 0x202, 0, false},
		{"that, with a bus error", 0x082, 0, true},
		{"back to error active", 0x004, 0x40, false},
		{"error passive", 0x004, 0x20, true},
		{"an unspecified controller problem", 0x004, 0, true},
		{"no class", 0, 0, true},
	} {
		if got := IsFault(c.id, []byte{0, c.state}); got != c.want {
			t.Errorf("%s: got %v", c.what, got)
		}
	}
}
