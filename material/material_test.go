package material

import (
	"math/rand/v2"
	"testing"
)

func TestHexColoursComeBackAsTheSameBytes(t *testing.T) {
	for text, want := range map[string][3]uint8{"#00807f": {0, 128, 127}, "#F0a": {255, 0, 170}} {
		c, ok := FromHex(text)
		if r, g, b := c.SRGB8(); !ok || [3]uint8{r, g, b} != want {
			t.Errorf("%s gives %d, %d, %d", text, r, g, b)
		}
	}
	for _, text := range []string{"", "#", "ffffff", "#fffff", "#+12345", "#gggggg"} {
		if _, ok := FromHex(text); ok {
			t.Errorf("%q was taken for a colour", text)
		}
	}
}

func TestStockMaterialsAreCopies(t *testing.T) {
	Named("steel").Metallic = 0
	if m := Named("steel"); m.Metallic != 1 || m.Name != "steel" || Named("unobtainium") != nil {
		t.Errorf("steel is %+v", m)
	}
}

func TestPatternsShowBothColours(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, kind := range []PatternKind{Checker, Wood, Marble, Granite} {
		least, greatest := 1.0, 0.0
		for range 5000 {
			share := kind.At(9*rng.NormFloat64(), 9*rng.NormFloat64(), 9*rng.NormFloat64())
			least, greatest = min(least, share), max(greatest, share)
		}
		if !(least >= 0 && least < 0.1 && greatest > 0.8 && greatest <= 1) {
			t.Errorf("%s runs from %g to %g", kind, least, greatest)
		}
	}
}
