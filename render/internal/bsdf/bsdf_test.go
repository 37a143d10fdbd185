package bsdf

import (
	"fmt"
	"math"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/sampling"
)

// eachView calls do with a material's lobes from several directions and from both sides.
func eachView(m *material.Material, do func(name string, l *Lobes)) {
	model := NewModel(m, new(Finishes))
	for _, cos := range []float64{0.15, 0.55, 0.95} {
		for _, inside := range []bool{false, true} {
			if !inside || m.Transmission > 0 {
				var l Lobes
				l.Set(&model, m.Color, geom.V(math.Sqrt(1-cos*cos), 0, cos), inside)
				do(fmt.Sprintf("%+v at cosine %g, inside %v", *m, cos, inside), &l)
			}
		}
	}
}

func eachSample(l *Lobes, count int, do func(in geom.Vec3, weight material.Color, density float64)) {
	for n := range count {
		s := sampling.Pixel(0, 0, count, 1).Sample(n)
		do(l.Sample(s.Pair(0), s.Pair(1).X))
	}
}

func albedo(l *Lobes) (sum material.Color) {
	const count = 1 << 13
	eachSample(l, count, func(_ geom.Vec3, weight material.Color, _ float64) { sum = sum.Add(weight.Scale(1.0 / count)) })
	return sum
}

func whiteMaterials(roughness float64) []*material.Material {
	return []*material.Material{
		{Color: white, Roughness: roughness},
		{Color: white, Roughness: roughness, Specular: 1},
		{Color: white, Roughness: roughness, Metallic: 1},
		{Color: white, Roughness: roughness, Transmission: 1},
		{Color: white, Roughness: roughness, Specular: 0.5, Metallic: 0.3, Transmission: 0.5, IOR: 2.2},
	}
}

func TestWhiteMaterialsNeitherGainNorLoseEnergy(t *testing.T) {
	for _, roughness := range []float64{0, 0.1, 0.4, 0.7, 1} {
		for _, m := range whiteMaterials(roughness) {
			eachView(m, func(name string, l *Lobes) {
				if got := albedo(l).G; math.Abs(got-1) > 0.015 {
					t.Errorf("%s returns %.4f of the light", name, got)
				}
			})
		}
	}
}

func TestStockMaterialsGainNoEnergy(t *testing.T) {
	for _, name := range material.Names() {
		eachView(material.Named(name), func(name string, l *Lobes) {
			if got := albedo(l); !(max(got.R, got.G, got.B) < 1.015) {
				t.Errorf("%s returns %v of the light", name, got)
			}
		})
	}
}

// The share of samples in each patch of the sphere must be the integral of the density over it.
func TestSamplesFollowTheDensity(t *testing.T) {
	const count, bands, fine = 1 << 15, 6, 360
	patch := func(in geom.Vec3) int {
		return min(bands-1, int((in.Z+1)/2*bands))*bands + min(bands-1, int(math.Abs(math.Atan2(in.Y, in.X))/math.Pi*bands))
	}
	for _, roughness := range []float64{0.45, 0.9} {
		for _, m := range whiteMaterials(roughness) {
			m.Color = material.RGB(0.9, 0.5, 0.2)
			eachView(m, func(name string, l *Lobes) {
				var excess [bands * bands]float64
				eachSample(l, count, func(in geom.Vec3, _ material.Color, density float64) {
					if density > 0 {
						excess[patch(in)] += 1.0 / count
					}
				})
				for i := range fine * fine {
					in := sampling.Cone(geom.V2((float64(i/fine)+0.5)/fine, (float64(i%fine)+0.5)/fine/2), 2)
					_, density := l.Eval(in)
					excess[patch(in)] -= density * 4 * math.Pi / (fine * fine)
				}
				for i, e := range excess {
					if !(math.Abs(e) < 0.008) {
						t.Errorf("%s: patch %d has %+.4f more of the samples than of the density", name, i, e)
					}
				}
			})
		}
	}
}

func TestAHighlightIsTheGlossyLobe(t *testing.T) {
	in := geom.V(-0.5, 0.2, 0.7).Unit()
	eachView(material.Named("brass"), func(name string, l *Lobes) {
		want, _ := l.Eval(in)
		if got := l.Highlight(in.Z, in.Dot(l.out), 0); math.Abs(got.G-want.G) > 1e-9 {
			t.Errorf("%s: the highlight is %v, want %v", name, got, want)
		}
	})
}

func TestFresnelAtKnownAngles(t *testing.T) {
	brewster := math.Cos(math.Atan(1.5)) // where only one polarization is reflected
	for _, c := range [][3]float64{{1, 1.5, 0.04}, {0.5, 1 / 1.5, 1}, {brewster, 1.5, 25.0 / 169 / 2}} {
		if got := Fresnel(c[0], c[1]); math.Abs(got-c[2]) > 1e-12 {
			t.Errorf("Fresnel(%g, %g) = %g, want %g", c[0], c[1], got, c[2])
		}
	}
}
