package lighting

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render/internal/sampling"
	"github.com/hewn3d/hewn/scene"
)

const count = 1 << 15

func point(n int) geom.Vec2 { return sampling.Pixel(0, 0, count, 1).Sample(n).Pair(0) }

// checkDensity holds a sampler against its density: the mean direction of its samples must be the
// integral of direction times density over the sphere, and the density must add up to 1.
func checkDensity(t *testing.T, name string, sample func(geom.Vec2) geom.Vec3, density func(geom.Vec3) float64) {
	t.Helper()
	var excess geom.Vec3
	total := 0.0
	for n := range count {
		dir := sampling.Cone(point(n), 2)
		share := density(dir) * 4 * math.Pi / count
		excess, total = excess.Add(sample(point(n)).Scale(1.0/count)).Sub(dir.Scale(share)), total+share
	}
	if !(math.Abs(total-1) < 0.02 && excess.Len() < 0.02) {
		t.Errorf("%s: the density adds up to %g, and the mean direction is off by %v", name, total, excess)
	}
}

func TestGlowsAreSampledByTheirDensity(t *testing.T) {
	slanted := geom.Scale(geom.V(-2, 1, 0.5)).Then(geom.Rotate(geom.V(1, 2, 3), 50)).Then(geom.Scale(geom.V(1, 1.5, 1)))
	for name, emitter := range map[string]Emitter{
		"ball":  ballEmitter(geom.V(1, 2, 0), 1.5, 1),
		"box":   boxEmitter(geom.BoxOf(geom.V(0.3, 0.5, 1), geom.V(2, 3, 5)), slanted, 1),
		"panel": boxEmitter(geom.BoxOf(geom.V(-1, -1, 1), geom.V(2, 1, 1)), geom.Identity(), 1),
	} {
		checkDensity(t, name, func(u geom.Vec2) geom.Vec3 {
			dir, _ := emitter.toward(geom.Vec3{}, u)
			return dir
		}, func(dir geom.Vec3) float64 { return emitter.density(geom.Vec3{}, dir) })
	}
}

func TestAPanoramaIsSampledByItsDensity(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	e := &scene.Environment{Width: 7, Height: 5, Pixels: make([][3]float32, 35), Turn: -100}
	for i := 7; i < 35; i += 1 + rng.IntN(3) {
		e.Pixels[i] = [3]float32{rng.Float32(), float32(rng.ExpFloat64()), 0}
	}
	p, err := NewPanorama(e)
	if err != nil {
		t.Fatal(err)
	}
	checkDensity(t, "the panorama", func(u geom.Vec2) geom.Vec3 {
		dir, _, _ := p.Sample(u)
		return dir
	}, func(dir geom.Vec3) float64 {
		_, density := p.At(dir)
		return density
	})
}
