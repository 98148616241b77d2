package text

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestNumbersAgreeWithTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 200_000 {
		n := int64(random.Uint64()) >> random.IntN(64)
		if i < 20_000 { // at and beside every multiple of 10,000 with up to eight digits
			n = int64(i)*10_000 - 1e8 + int64(i%3) - 1
		}
		if got := string(AppendInt([]byte("x"), n)); got != "x"+strconv.FormatInt(n, 10) {
			t.Fatalf("%d gives %s", n, got)
		}
		places := i % 10
		scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
		want := new(big.Rat).SetFrac(big.NewInt(n), scale).FloatString(places)
		if got := string(AppendFixed(nil, n, places)); got != want {
			t.Fatalf("%d with %d places gives %s", n, places, got)
		}
	}
}
