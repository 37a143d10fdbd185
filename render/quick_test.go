package render

import (
	"image"
	"math"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// levelsApart returns the root mean square of each pixel's greatest difference, with colours multiplied by alpha.
func levelsApart(a, b *image.NRGBA) float64 {
	var sum float64
	for i := 0; i < len(a.Pix); i += 4 {
		alphaA, alphaB := float64(a.Pix[i+3]), float64(b.Pix[i+3])
		most := math.Abs(alphaA - alphaB)
		for c := range 3 {
			most = max(most, math.Abs(float64(a.Pix[i+c])*alphaA-float64(b.Pix[i+c])*alphaB)/255)
		}
		sum += most * most
	}
	return math.Sqrt(sum / float64(len(a.Pix)/4))
}

func drilledBlock() csg.Solid {
	return csg.Difference(csg.Box(v(-1, -1, 0), v(1, 1, 1)), csg.Sphere(v(0, 0, 1), 0.7), csg.Box(v(-2, -0.2, 0.2), v(2, 0.2, 0.5)))
}

func TestAQuickPictureIsNearOneOfManySamples(t *testing.T) {
	dressed := func(name string) *scene.Scene { return scene.Of(drilledBlock().WithMaterial(material.Named(name))) }
	sunny := scene.Of(drilledBlock())
	sunny.Lights = []scene.Light{scene.Sun{Direction: v(1, 0.5, -1)}}
	for _, c := range []struct {
		name   string
		scene  *scene.Scene
		change func(*Options)
	}{
		{"matte", scene.Of(drilledBlock()), func(*Options) {}},
		{"transparent", scene.Of(drilledBlock()), func(o *Options) { o.Transparent = true }},
		{"outlined", scene.Of(drilledBlock()), func(o *Options) { o.Outline = 1.5 }},
		{"hard sun", sunny, func(*Options) {}},
		{"brass", dressed("brass"), func(*Options) {}},
		{"glass", dressed("glass"), func(*Options) {}},
	} {
		options := sized(160, 120, scene.Direct, 0)
		options.Bounces = 6
		c.change(&options)
		r := must(New(t.Context(), c.scene, options))(t)
		options.Samples = 64
		reference := imageOf(t, c.scene, options)
		options.Samples, options.Seed = 16, 1
		apart, ofSixteen := levelsApart(must(r.Image(t.Context()))(t), reference), levelsApart(imageOf(t, c.scene, options), reference)

		if r.quick == nil || apart > 1.5*ofSixteen+0.5 {
			t.Errorf("%s: the error is %.2f levels, and that of 16 samples %.2f; quick: %t", c.name, apart, ofSixteen, r.quick != nil)
		}
	}
}

func TestAWireThinnerThanAPixelKeepsItsArea(t *testing.T) {
	const height, width = 64, 0.4 // in pixels, which are one unit across
	wire := csg.Box(v(-200, -0.01, -width/2), v(200, 0.01, width/2)).Transform(geom.Rotate(v(0, 1, 0), 17))
	s := scene.Of(wire)
	s.NoStudio = true
	s.Camera = &scene.Camera{Eye: v(0, -1000, 0), FOV: 2 * math.Atan(height/2.0/1000) * 180 / math.Pi}
	options := sized(128, height, scene.Direct, 0)
	options.Transparent = true
	picture := imageOf(t, s, options)
	var area float64
	for x := range 128 {
		var column float64
		for y := range height {
			column += float64(picture.NRGBAAt(x, y).A) / 255
		}
		if column == 0 {
			t.Errorf("the wire has a gap in column %d", x)
		}
		area += column
	}
	if want := 128 * width / math.Cos(17*math.Pi/180); math.Abs(area/want-1) > 0.1 {
		t.Errorf("the wire covers %.1f pixels, not %.1f", area, want)
	}
}

func TestOnlyFacetedSolidsAreMeshedAndKeepTheirColours(t *testing.T) {
	red, blue := &material.Material{Color: material.RGB(1, 0, 0)}, &material.Material{Color: material.RGB(0, 0, 1)}
	faceted := csg.Union(
		csg.Difference(csg.Box(v(-1, -1, 0), v(1, 1, 1)), csg.Box(v(0, -2, 0.5), v(2, 0, 2))).WithMaterial(red),
		csg.Box(v(-0.5, 0.2, 0.5), v(0.5, 0.6, 2)).WithMaterial(blue),
	).Transform(geom.Translate(v(3, 0, 0)))
	isMeshed := func(solid csg.Solid, rays float64) bool {
		core, _, _ := graph.Unwrap(graph.Of(meshIfSooner(t.Context(), solid, rays)))
		return core.Kind == graph.Mesh
	}
	if !isMeshed(faceted, 1e9) || isMeshed(faceted, 1) || isMeshed(drilledBlock(), 1e9) {
		t.Error("a mesh is for a faceted solid and many rays, and for nothing else")
	}
	options := sized(24, 18, scene.Direct, 1) // too few rays for a mesh
	pictureOf := func(solid csg.Solid) *image.NRGBA {
		s := scene.Of(solid)
		s.Camera = &scene.Camera{Eye: v(6, -5, 4), Target: v(3, 0, 0.7)}
		s.Lights = []scene.Light{scene.Sun{Direction: v(-1, 0.5, -1)}}
		return imageOf(t, s, options)
	}
	if apart := levelsApart(pictureOf(faceted), pictureOf(meshIfSooner(t.Context(), faceted, 1e9))); apart > 0.5 {
		t.Errorf("the mesh's picture is %.2f levels from the solid's", apart)
	}
}

func TestFramingFitsWhatCutsLeave(t *testing.T) {
	covered := func(solid csg.Solid) (pixels float64) {
		options := sized(96, 72, scene.Direct, 1)
		film := exposed(t, scene.Of(solid), options)
		eachIn(film.Bounds(), image.Point{}, func(x, y, _ int) { pixels += float64(film.At(x, y).Object + 1) })
		return pixels
	}
	want := covered(csg.Box(v(0, 0, 0), v(1, 1, 1)))
	for name, solid := range map[string]csg.Solid{
		"difference":   csg.Difference(csg.Box(v(0, 0, 0), v(9, 1, 1)), csg.Box(v(1, -1, -1), v(10, 2, 2))),
		"intersection": csg.Intersection(csg.Box(v(0, 0, 0), v(9, 9, 1)), csg.Box(v(-9, -9, -9), v(1, 1, 9))),
	} {
		if got := covered(solid); want == 0 || math.Abs(got/want-1) > 0.1 {
			t.Errorf("the %s covers %g pixels, and the cube that it leaves %g", name, got, want)
		}
	}
}
