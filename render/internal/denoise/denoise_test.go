package denoise

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestNoiseAndFirefliesGoButACreaseStays(t *testing.T) {
	const side, deviation = 48, 0.05
	rng, p := rand.New(rand.NewPCG(1, 2)), Picture{Width: side, Height: side}
	truth := func(i int) float64 { return 0.5 + 0.1*float64(i%side*2/side) }
	for i := range side * side {
		v, guide := float32(truth(i)+deviation*rng.NormFloat64()), Features{Depth: 1}
		guide.Normal[i%side*2/side] = 1
		p.Lights, p.Features = append(p.Lights, Light{R: v, G: v, B: v, Samples: 16, Variance: 16 * deviation * deviation}), append(p.Features, guide)
	}
	p.Lights[500] = Light{R: 50, G: 50, B: 50, Samples: 16, Variance: 16 * 50 * 50}
	if _, err := p.Filter(t.Context(), 4, nil); err != nil {
		t.Fatal(err)
	}
	for i, l := range p.Lights {
		if off := math.Abs(float64(l.G) - truth(i)); off > deviation*0.7 {
			t.Errorf("pixel %d, %d is off by %g", i%side, i/side, off)
		}
	}
}

func TestAnUnsureHighlightDoesNotSpread(t *testing.T) {
	const side = 40
	p := Picture{Width: side, Height: side}
	for i := range side * side {
		light := Light{R: 0.5, G: 0.5, B: 0.5, Samples: 16, Variance: 0.01}
		if i%side/2 == 10 && i/side/2 == 10 {
			light = Light{R: 300, G: 300, B: 300, Samples: 16, Variance: 1e6}
		}
		p.Lights = append(p.Lights, light)
	}
	if _, err := p.Filter(t.Context(), 4, nil); err != nil {
		t.Fatal(err)
	}
	if own, aside := p.Lights[20*side+20].G, p.Lights[20*side+24].G; own < 1 || aside > 0.55 {
		t.Errorf("the highlight is %g, and a pixel three away from it %g", own, aside)
	}
}
