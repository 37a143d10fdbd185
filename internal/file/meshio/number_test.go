package meshio

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// agrees checks that what ParseFloat takes from text is, to the bit, what the standard library makes of it.
func agrees(t *testing.T, text string) (length int) {
	t.Helper()
	got, length := ParseFloat([]byte(text))
	if length > 0 {
		want, err := strconv.ParseFloat(strings.NewReplacer(",", ".", "d", "e", "D", "e").Replace(text[:length]), 64)
		if err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q is read as %g, want %g (%v)", text, got, want, err)
		}
	}
	return length
}

func TestParseFloatRoundsCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(70)-35))
		text := strconv.FormatFloat(x, "efgE"[random.IntN(4)], random.IntN(24)-1, 64)
		if random.IntN(4) == 0 {
			text = strings.NewReplacer(".", ",", "E", "D").Replace(text)
		}
		if agrees(t, text+" 1") != len(text) {
			t.Fatalf("%q is not read whole", text)
		}
	}
}

func TestParseFloatStops(t *testing.T) {
	for text, want := range map[string]int{
		"": 0, "-": 0, ".": 0, "e5": 0, "nan": 0, "inf": 0, "1e999": 0, "1e": 1, "1e+": 1, "5.": 2, "-.5": 3, "1,5,2": 3, "1.5,2": 3,
		"0x10": 1, "1_000": 1, "18446744073709551616": 20, "1e-999": 6,
	} {
		if got := agrees(t, text); got != want {
			t.Errorf("%d bytes of %q are read, want %d", got, text, want)
		}
	}
}

func FuzzParseFloat(f *testing.F) {
	f.Add("-12,5D-3")
	f.Add("9007199254740993.0e22")
	f.Fuzz(func(t *testing.T, text string) { agrees(t, text) })
}
