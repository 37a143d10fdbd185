package render

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/parallel"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

var (
	v        = geom.V
	unitBall = csg.Sphere(geom.Vec3{}, 1)
	modes    = []scene.Mode{scene.Direct, scene.Path}
)

func matteOf(albedo float64) *material.Material {
	return &material.Material{Color: material.Gray(albedo)}
}

func floorOf(albedo float64) csg.Solid { return csg.Halfspace(zenith, 0).WithMaterial(matteOf(albedo)) }

func sized(width, height int, mode scene.Mode, samples int) Options {
	return Options{Picture: scene.Picture{Width: width, Height: height, Mode: mode, Samples: samples, Bounces: 64}}
}

// unlit returns a scene without a studio, under an even sky, seen through a narrow lens.
func unlit(sky float64, eye, target geom.Vec3, solids ...csg.Solid) *scene.Scene {
	s := scene.Of(solids...)
	s.NoStudio, s.Background, s.Camera = true, new(material.Gray(sky)), &scene.Camera{Eye: eye, Target: target, FOV: 0.05}
	return s
}

// must returns a function that gives a call's value, or ends the test with its error.
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func exposed(t testing.TB, s *scene.Scene, options Options) *Film {
	t.Helper()
	r := must(New(t.Context(), s, options))(t)
	film := must(r.NewFilm(r.Bounds()))(t)
	return must(film, r.Expose(t.Context(), film, math.MaxInt))(t)
}

func imageOf(t testing.TB, s *scene.Scene, options Options) *image.NRGBA {
	t.Helper()
	return must(must(New(t.Context(), s, options))(t).Image(t.Context()))(t)
}

// meanOf returns the mean over a film's pixels of a value.
func meanOf(film *Film, value func(Pixel) float64) (mean float64) {
	size := film.Bounds().Size()
	for i := range size.X * size.Y {
		mean += value(film.At(i%size.X, i/size.X)) / float64(size.X*size.Y)
	}
	return mean
}

func green(p Pixel) float64 { return p.Color.G }

// radiance returns the mean green of a small picture.
func radiance(t testing.TB, s *scene.Scene, mode scene.Mode, samples int) float64 {
	t.Helper()
	return meanOf(exposed(t, s, sized(8, 8, mode, samples)), green)
}

func near(t testing.TB, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*math.Abs(want)+1e-7) {
		t.Errorf("%s is %.6g, want %.6g", what, got, want)
	}
}

// busyScene has a little of everything, in the studio.
func busyScene() *scene.Scene {
	lamp := &material.Material{Emission: material.Gray(4)}
	veil := &material.Material{Color: white, Transparency: 0.5}
	s := scene.Of(
		csg.Difference(csg.Box(v(-1, -1, 0), v(1, 1, 1)), csg.Sphere(v(0, 0, 1), 0.7)).WithMaterial(material.Named("wood")),
		csg.Sphere(v(0, 0, 1), 0.5).WithMaterial(material.Named("glass")),
		csg.Torus(0.5, 0.2).Transform(geom.Translate(v(2, 0, 0.2))).WithMaterial(material.Named("brass")),
		csg.Box(v(1.2, 1, 0), v(1.6, 1.3, 1)).WithMaterial(lamp), csg.Sphere(v(1, -1.6, 0.4), 0.4).WithMaterial(veil),
	)
	s.Objects[2].Motion.Translate = v(0, -1, 0)
	return s
}

func TestPixelsDependOnNeitherWorkersNorRegion(t *testing.T) {
	blurred, adaptive, plain := sized(70, 50, scene.Path, 6), sized(70, 50, scene.Path, 48), sized(70, 50, scene.Direct, 5)
	blurred.Shutter, blurred.Transparent, adaptive.Noise, plain.NoDenoise, plain.Outline = 0.5, true, 0.02, true, 1
	single := sized(70, 50, scene.Direct, 1)
	single.NoDenoise = true
	for _, options := range []Options{sized(70, 50, scene.Direct, 0), sized(70, 50, scene.Path, 0), single, blurred, adaptive, plain} {
		r := must(New(t.Context(), busyScene(), options))(t)
		whole := must(r.Image(parallel.WithWorkers(t.Context(), 1)))(t)
		if again := must(r.Image(parallel.WithWorkers(t.Context(), 3)))(t); !bytes.Equal(whole.Pix, again.Pix) {
			t.Errorf("%+v: the picture depends on the workers", options.Picture)
		}
		for _, region := range []image.Rectangle{image.Rect(33, 20, 41, 29), image.Rect(50, 35, 90, 90), image.Rect(80, 0, 90, 9)} {
			part := must(r.Region(t.Context(), region))(t)
			for y := region.Min.Y; y < region.Max.Y; y++ {
				for x := region.Min.X; x < region.Max.X; x++ {
					if part.NRGBAAt(x, y) != whole.NRGBAAt(x, y) {
						t.Fatalf("%+v: pixel %d, %d depends on the region", options.Picture, x, y)
					}
				}
			}
		}
		options.Seed = 1
		if options.Samples != 1 && bytes.Equal(whole.Pix, imageOf(t, busyScene(), options).Pix) {
			t.Errorf("%+v: the seed changes nothing", options.Picture)
		}
	}
}

func TestBandsLeaveNoSeams(t *testing.T) {
	options, reported := sized(24, 150, scene.Direct, 16), [2]int{}
	options.Progress = func(done, total int) { reported = [2]int{done, total} }
	s := busyScene()
	s.Camera = &scene.Camera{Eye: v(2, -6, 4)}
	r := must(New(t.Context(), s, options))(t)
	banded := image.NewNRGBA(r.Bounds())
	must(banded, r.developInBands(t.Context(), banded, 1))(t)
	if reported != [2]int{150, 150} || !bytes.Equal(banded.Pix, must(r.Image(t.Context()))(t).Pix) {
		t.Errorf("the picture differs, or the progress ended at %v", reported)
	}
}

func TestAStoredFilmResumesToTheSameBytes(t *testing.T) {
	options := sized(40, 30, scene.Path, 64)
	options.Noise = 0.02
	r := must(New(t.Context(), busyScene(), options))(t)
	first, second := must(r.NewFilm(r.Bounds()))(t), must(r.NewFilm(r.Bounds()))(t)
	stored := must(must(first, r.Expose(t.Context(), first, 13))(t).MarshalBinary())(t)
	must(second, errors.Join(second.UnmarshalBinary(stored), r.Expose(t.Context(), second, 64)))(t)
	if want := must(exposed(t, busyScene(), options).MarshalBinary())(t); first.Done() || !bytes.Equal(must(second.MarshalBinary())(t), want) {
		t.Error("the resumed film differs")
	}
	other := must(r.NewFilm(image.Rect(0, 0, 9, 9)))(t)
	if other.UnmarshalBinary(stored) == nil || second.UnmarshalBinary(stored[:len(stored)-1]) == nil || second.UnmarshalBinary(nil) == nil {
		t.Error("a film took data that is not its own")
	}
}

func TestTheStudioFramesAndGroundsObjectsOfAnySize(t *testing.T) {
	for _, mode := range modes {
		var first *image.NRGBA
		for _, scale := range []float64{1, 1e-6, 1e6} {
			// Half of the ball is cut away, so its bounds are loose.
			dome := csg.Difference(unitBall, csg.Box(v(-2, -2, -2), v(2, 2, 0)))
			s := scene.Of(dome.Transform(geom.Translate(v(50, -20, 7)).Then(geom.Scale(v(scale, scale, scale)))))
			r := must(New(t.Context(), s, sized(48, 36, mode, 16)))(t)
			near(t, "the ground's level", r.ground.level, 7*scale, 1e-4)
			picture := must(r.Image(t.Context()))(t)
			if first == nil {
				first = picture
			}
			for i := range picture.Pix {
				if math.Abs(float64(picture.Pix[i])-float64(first.Pix[i])) > 12 {
					t.Fatalf("%s: at scale %g, pixel %d differs", mode, scale, i/4)
				}
			}
		}
		if corner, middle := first.NRGBAAt(0, 0), first.NRGBAAt(24, 14); corner != (color.NRGBA{243, 244, 246, 255}) || middle == corner {
			t.Errorf("%s: the corner is %v and the middle %v", mode, corner, middle)
		}
	}
}

func TestATransparentPictureOnWhiteIsThePictureWithAWhiteBackdrop(t *testing.T) {
	for _, mode := range modes {
		s, options := scene.Of(unitBall.WithMaterial(matteOf(0.3))), sized(32, 32, mode, 32)
		s.Background, s.Camera = &white, &scene.Camera{Eye: v(0, -12, 12)}
		opaque := exposed(t, s, options)
		options.Transparent = true
		clear, shadowed := exposed(t, s, options), []image.Point{}
		for i := range 24 * 24 {
			x, y := 4+i%24, 4+i/24
			p := clear.At(x, y)
			if got, want := p.Color.Luminance()+1-p.Alpha, opaque.At(x, y).Color.Luminance(); math.Abs(got-want) > 0.02 {
				t.Fatalf("%s: pixel %d, %d comes to %g, want %g", mode, x, y, got, want)
			}
			if p.Object < 0 && p.Alpha > 0.2 {
				shadowed = append(shadowed, image.Pt(x, y))
			}
		}
		if len(shadowed) < 5 || clear.At(0, 0).Alpha != 0 || clear.At(16, 16).Alpha != 1 {
			t.Fatalf("%s: %d pixels of shadow, corner %+v, middle %+v", mode, len(shadowed), clear.At(0, 0), clear.At(16, 16))
		}
		at := shadowed[len(shadowed)-1]
		onWhite, shadow := imageOf(t, s, sized(32, 32, mode, 32)).NRGBAAt(at.X, at.Y), imageOf(t, s, options).NRGBAAt(at.X, at.Y)
		if math.Abs(float64(onWhite.G)+float64(shadow.A)-255) > 4 || shadow.A < 10 || shadow.G != 0 {
			t.Errorf("%s: a shadow is %v, and on white it should look like %v", mode, shadow, onWhite)
		}
	}
}

func TestEncodingAgreesWithTheFormula(t *testing.T) {
	for i := -10; i < 70000; i++ {
		light := float32(i) / 65521
		if want, _, _ := material.Gray(float64(light)).SRGB8(); srgb().encode(light) != want {
			t.Fatalf("%g is encoded as %d, want %d", light, srgb().encode(light), want)
		}
	}
}

func TestToneCurvesRiseTowardWhiteAndKeepMiddleGrey(t *testing.T) {
	for _, tone := range []scene.Tone{scene.Neutral, scene.Filmic} {
		d, last := toneMapper{tone: tone, gain: 2}, float32(0)
		for light := float32(1e-4); light < 1e3; light *= 1.3 {
			_, g, _ := d.curve(light, light, light)
			if g <= last || g > 1 {
				t.Fatalf("%s takes %g to %g, after %g", tone, light, g, last)
			}
			last = g
		}
		_, g, _ := d.curve(0.09, 0.09, 0.09)
		near(t, string(tone)+" middle grey", float64(g), 0.18, 0.01)
	}
}

func TestDenoisingComesCloserToTheTruth(t *testing.T) {
	s := scene.Of(csg.Difference(csg.Box(v(-1, -1, 0), v(1, 1, 1)), csg.Sphere(v(0, 0, 1), 0.8)).WithMaterial(matteOf(0.7)))
	truth, noisy := exposed(t, s, sized(64, 48, scene.Path, 256)), exposed(t, s, sized(64, 48, scene.Path, 8))
	smooth := must(must(New(t.Context(), s, sized(64, 48, scene.Path, 8)))(t).Denoise(t.Context(), noisy))(t)
	squaredError := func(film *Film) (sum float64) {
		for i := range 64 * 48 {
			sum += math.Pow(film.At(i%64, i/64).Color.G-truth.At(i%64, i/64).Color.G, 2)
		}
		return sum
	}
	if before, after := squaredError(noisy), squaredError(smooth); after > 0.6*before {
		t.Errorf("the error went from %g to %g", before, after)
	}
	near(t, "the denoised brightness", meanOf(smooth, green), meanOf(truth, green), 0.01)
}

func TestBadOptionsAndScenesAreErrors(t *testing.T) {
	ball := scene.Of(unitBall)
	for name, c := range map[string]struct {
		scene   *scene.Scene
		options Options
	}{
		"size":        {ball, sized(-1, 5, "", 0)},
		"mode":        {ball, sized(5, 5, "photon", 0)},
		"shutter":     {ball, Options{Shutter: math.NaN()}},
		"kernel":      {ball, Options{Kernel: "steam"}},
		"section":     {ball, Options{Section: &geom.Plane{}}},
		"solid":       {scene.Of(unitBall, csg.Sphere(geom.Vec3{}, -1)), Options{}},
		"camera":      {&scene.Scene{Camera: &scene.Camera{}}, Options{}},
		"sun":         {&scene.Scene{Lights: []scene.Light{scene.Sun{}}}, Options{}},
		"environment": {&scene.Scene{Environment: &scene.Environment{Width: 2, Height: 2}}, Options{}},
	} {
		if _, err := New(t.Context(), c.scene, c.options); err == nil {
			t.Errorf("a bad %s was accepted", name)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := must(New(t.Context(), ball, Options{}))(t).Image(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context ended, the error is %v", err)
	}
	if got := imageOf(t, scene.Of(), sized(3, 3, "", 0)).NRGBAAt(1, 1); got.R != 243 {
		t.Errorf("an empty studio shows %v", got)
	}
}
