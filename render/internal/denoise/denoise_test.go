package denoise

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/internal/simd"
)

var passes = []Pass{{1, 40, 0.5, 0.04}, {2, 40, 0.5, 0.12}, {4, 40, 0.5, 0.12}, {8, 40, 0.5, 0.12}}

// patchOf returns a flat patch with 16 samples in each pixel, which fill then changes.
func patchOf(set simd.Set, fill func(p *Patch, i, x, y int)) *Patch {
	p := &Patch{Set: set}
	for y := -Halo; y < Tile+Halo; y++ {
		for x := -Halo; x < Tile+Halo; x++ {
			i := Index(x, y)
			p.Position[0][i], p.Position[1][i] = float32(x), float32(y)
			p.Normal[2][i], p.Resolution[i], p.Weight[i], p.Width[i] = 1, 1, 16, 3
			fill(p, i, x, y)
		}
	}
	return p
}

func (s *Signal) setGray(i int, level, variance float32) {
	s.Channels[0][i], s.Channels[1][i], s.Channels[2][i], s.Variance[i] = level, level, level, variance
}

func TestNoiseAndFirefliesGoButACreaseStays(t *testing.T) {
	const deviation = 0.05
	rng := rand.New(rand.NewPCG(1, 2))
	truth := func(x int) float64 { return 0.5 + 0.1*float64(min(1, max(0, x-15))) }
	p := patchOf(simd.Best(), func(p *Patch, i, x, _ int) {
		p.Signal().setGray(i, float32(truth(x)+deviation*rng.NormFloat64()), 16*deviation*deviation)
		if x > 15 {
			p.Normal[0][i], p.Normal[2][i] = 1, 0
			p.Position[0][i], p.Position[2][i] = 15, float32(15-x)
		}
	})
	p.Signal().setGray(Index(10, 20), 50, 16*50*50)
	p.SmoothColor(passes)
	for i := range Tile * Tile {
		x, y := i%Tile, i/Tile
		if off := math.Abs(float64(p.Signal().Channels[1][Index(x, y)]) - truth(x)); off > deviation*0.7 {
			t.Errorf("pixel %d, %d is off by %g", x, y, off)
		}
	}
}

func TestAnUnsureHighlightDoesNotSpread(t *testing.T) {
	p := patchOf(simd.Best(), func(p *Patch, i, x, y int) {
		p.Signal().setGray(i, 0.5, 0.01)
		if x/2 == 10 && y/2 == 10 {
			p.Signal().setGray(i, 300, 1e6)
		}
	})
	p.SmoothColor(passes)
	green := &p.Signal().Channels[1]
	if own, aside := green[Index(20, 20)], green[Index(24, 20)]; own < 1 || aside > 0.55 {
		t.Errorf("the highlight is %g, and a pixel three away from it %g", own, aside)
	}
}

func TestAPatternOfEightPixelsCancels(t *testing.T) {
	pattern := rand.New(rand.NewPCG(3, 4)).Perm(64)
	p := patchOf(simd.Best(), func(p *Patch, i, x, y int) { p.Signal().Channels[0][i] = float32(pattern[x&7+y&7*8]) })
	p.SmoothVisibility([]Pass{{Step: 1}, {Step: 2}, {Step: 4}}, 0)
	for i := range Tile * Tile {
		if got := p.Signal().Channels[0][Index(i%Tile, i/Tile)]; got != 31.5 {
			t.Fatalf("pixel %d is %g, and not the mean", i, got)
		}
	}
}

func TestEveryKernelGivesTheSameBits(t *testing.T) {
	for channels, smooth := range map[int]func(*Patch){
		1: func(p *Patch) { p.SmoothVisibility(passes, 0) },
		4: func(p *Patch) { p.SmoothColor(passes) },
	} {
		var portable *Patch
		for _, set := range simd.Available() {
			rng := rand.New(rand.NewPCG(5, 6))
			p := patchOf(set, func(p *Patch, i, x, y int) {
				s := p.Signal()
				for _, plane := range []*Plane{&p.Normal[0], &p.Position[2], &p.Albedo, &s.Channels[0], &s.Channels[1], &s.Channels[3], &s.Variance} {
					plane[i] = float32(math.Pow(rng.Float64(), 8))
				}
				p.Width[i] = 5 * rng.Float32()
				p.Weight[i] = float32(rng.IntN(5) * min(1, max(0, x+y)))
			})
			smooth(p)
			if set == simd.Portable {
				portable = p
			}
			for n := range Tile * Tile {
				i, got, want := Index(n%Tile, n/Tile), p.Signal(), portable.Signal()
				if p.Weight[i] > 0 && (got.Channels[channels-1][i] != want.Channels[channels-1][i] || got.Variance[i] != want.Variance[i] || got.Level[i] != want.Level[i]) {
					t.Fatalf("%v differs from the portable kernel in %d channels at pixel %d", set, channels, n)
				}
			}
		}
	}
}
