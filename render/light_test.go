package render

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

func TestAMatteBallAndItsShadowMatchTheFormula(t *testing.T) {
	const width, height, albedo, ambient = 80, 60, 0.6, 0.1
	center, toSun := v(0, 0, 1), v(1, -1, 2).Unit()
	s := unlit(0.3, v(3, -6, 3), center, floorOf(albedo), csg.Sphere(center, 1).WithMaterial(matteOf(albedo)))
	s.Camera.FOV, s.Ambient, s.Lights = 60, material.Gray(ambient), []scene.Light{scene.Sun{Direction: toSun.Scale(-3), Color: material.Gray(0.9)}}
	meetBall := func(ray geom.Ray) float64 { // NaN for a miss
		to := center.Sub(ray.Origin)
		return to.Dot(ray.Dir) - math.Sqrt(1-to.Dot(to)+to.Dot(ray.Dir)*to.Dot(ray.Dir))
	}
	for _, s.Camera.Orthographic = range []bool{false, true} {
		picture := imageOf(t, s, sized(width, height, scene.Direct, 1))
		for i := range width * height {
			x, y, want := i%width, i/width, 0.3
			ray := s.Camera.Ray(geom.V2((float64(x)+0.5)/width, (float64(y)+0.5)/height), float64(width)/height)
			if along := meetBall(ray); along > 0 {
				want = albedo * (ambient + 0.9*max(0, ray.At(along).Sub(center).Dot(toSun)))
			} else if along := -ray.Origin.Z / ray.Dir.Z; along > 0 {
				want = albedo * (ambient + 0.9*toSun.Z)
				if meetBall(geom.Ray{Origin: ray.At(along), Dir: toSun}) > 0 {
					want = albedo * ambient
				}
			}
			if code, _, _ := material.Gray(want).SRGB8(); picture.NRGBAAt(x, y).R != code {
				t.Fatalf("orthographic %v: pixel %d, %d is %v, want %d", s.Camera.Orthographic, x, y, picture.NRGBAAt(x, y), code)
			}
		}
	}
}

func TestLightsAreEquallyBrightInBothModes(t *testing.T) {
	sun, point := scene.Sun{Direction: v(3, 0, -4), Color: white}, scene.PointLight{At: v(0, 3, 4), Color: material.Gray(50)}
	soft := sun
	soft.Angle = 40
	// Only the panorama's top row of four is lit: a cap of 45 degrees.
	cap45 := &scene.Environment{Width: 2, Height: 4, Pixels: make([][3]float32, 8), Strength: 2, Turn: 33}
	cap45.Pixels[0], cap45.Pixels[1] = [3]float32{3, 3, 3}, [3]float32{1, 1, 1}
	for _, c := range []struct {
		lights   []scene.Light
		panorama *scene.Environment
		want     float64
	}{
		{[]scene.Light{sun}, nil, 0.8}, {[]scene.Light{soft}, nil, 0.8}, {[]scene.Light{point}, nil, 1.6},
		{nil, cap45, 2}, {[]scene.Light{sun, soft, point, sun, soft}, cap45, 6.8},
	} {
		for _, mode := range modes {
			s := unlit(0, v(0, -3, 3), geom.Vec3{}, floorOf(0.5))
			s.Lights, s.Environment = c.lights, c.panorama
			near(t, fmt.Sprint(mode, c.lights), radiance(t, s, mode, 128), 0.5*c.want, 0.01)
		}
	}
}

func TestThePanoramaFacesAndTurnsAsDocumented(t *testing.T) {
	// Looking along +Y, the third quarter of the panorama is on the right. Turned, it is on the left.
	for scattering, target := range map[float64]geom.Vec3{0: v(1, 1, 0), 90: v(-1, 1, 0)} {
		s := unlit(0, geom.Vec3{}, target)
		s.Background, s.Environment = nil, &scene.Environment{Width: 4, Height: 1, Pixels: [][3]float32{{}, {}, {1, 1, 1}, {}}, Turn: scattering}
		near(t, "the radiance", radiance(t, s, scene.Direct, 1), 1, 0.001)
	}
}

func TestWhatAbsorbsNothingVanishesUnderAnEvenSky(t *testing.T) {
	bowl := csg.Difference(unitBall, csg.Sphere(v(0, -0.3, 0.5), 0.8))
	for _, m := range []*material.Material{
		{Color: white}, material.New(white), {Color: white, Metallic: 1, Roughness: 0.7}, material.Named("glass"),
		material.Named("frosted-glass"), {Color: white, Transparency: 0.5},
	} {
		s := unlit(0.5, v(0, -4, 3), geom.Vec3{}, bowl.WithMaterial(m))
		s.Camera.FOV = 20
		near(t, fmt.Sprintf("under a colour, %+v", *m), radiance(t, s, scene.Path, 256), 0.5, 0.015)
		s.Environment = &scene.Environment{Width: 1, Height: 1, Pixels: [][3]float32{{0.5, 0.5, 0.5}}}
		near(t, fmt.Sprintf("under a panorama, %+v", *m), radiance(t, s, scene.Path, 256), 0.5, 0.015)
	}
}

func TestGlowingSolidsLightAFloorAsTheirShapesSay(t *testing.T) {
	lamp := &material.Material{Emission: material.Gray(10)}
	square := &geom.Mesh{
		Vertices: []geom.Vec3{v(-1, -1, 2), v(1, -1, 2), v(1, 1, 2), v(-1, 1, 2)}, Triangles: [][3]uint32{{0, 1, 2}, {0, 2, 3}},
		Materials: []*material.Material{lamp, lamp},
	}
	squareShare := 4 / math.Pi / math.Sqrt(5) * math.Atan(1/math.Sqrt(5))
	var beads []csg.Solid
	for k := range 60 {
		sin, cos := geom.SinCos(6 * float64(k))
		beads = append(beads, csg.Sphere(v(3*cos, 3*sin, 4), 0.15))
	}
	for name, c := range map[string]struct {
		solid csg.Solid
		share float64 // of the sky, weighted by the cosine
	}{
		"ball":    {csg.Sphere(v(0, 0, 5), 0.05), 1e-4},
		"ring":    {csg.Difference(csg.Cylinder(v(0, 0, 2), v(0, 0, 2.0001), 2), csg.Cylinder(v(0, 0, 1), v(0, 0, 3), 1)), 0.5 - 0.2},
		"panel":   {csg.Box(v(-2, -1, 2), v(2, 1, 3)).Transform(geom.Scale(v(-0.5, 1, 1)).Then(geom.Rotate(zenith, 30))), squareShare},
		"mesh":    {csg.Mesh(square), squareShare},
		"beads":   {csg.Union(beads...), 60 * 0.15 * 0.15 / 25 * 0.8},
		"ceiling": {csg.Halfspace(v(0, 0, -1), -5), 1},
	} {
		s := unlit(0, v(0, -3, 1), geom.Vec3{}, floorOf(0.6), c.solid.WithMaterial(lamp))
		near(t, "below the "+name+", the radiance", radiance(t, s, scene.Path, 256), 6*c.share, 0.015)
	}
}

func TestAGlowingRoomAddsUpEveryBounce(t *testing.T) {
	room := csg.Difference(csg.Sphere(geom.Vec3{}, 3), csg.Box(v(-1, -1, -1), v(1, 1, 1)))
	s := unlit(0, geom.Vec3{}, v(1, 0.3, 0.2), room.WithMaterial(&material.Material{Color: material.Gray(0.5), Emission: white}))
	near(t, "the radiance", radiance(t, s, scene.Path, 256), 2, 0.01)
}

func TestGlassMirrorsAndVeilsPassWhatTheyShould(t *testing.T) {
	const reflected = 0.04
	wall := csg.Box(v(-9, 5, -9), v(9, 6, 9)).WithMaterial(&material.Material{Emission: white})
	pane := csg.Box(v(-1, 0, -1), v(1, 2, 1))
	for _, mode := range modes {
		seen := func(solid csg.Solid, m *material.Material, eye geom.Vec3) float64 {
			return radiance(t, unlit(0, eye, geom.Vec3{}, wall, solid.WithMaterial(m)), mode, 256)
		}
		near(t, "through glass", seen(pane, material.Named("glass"), v(0, -4, 0)), (1-reflected)/(1+reflected), 0.005)
		tinted := &material.Material{Color: material.Gray(0.5), Transmission: 1, TintDepth: 1}
		near(t, "through tinted glass", seen(pane, tinted, v(0, -4, 0)), 0.96*0.96*0.25, 0.005)
		near(t, "through a veil", seen(pane, &material.Material{Transparency: 0.5}, v(0, -4, 0)), 0.25, 0.02)
		mirror := &material.Material{Color: material.Gray(0.8), Metallic: 1}
		near(t, "in a mirror", seen(csg.Box(v(-1, -1, -1), v(1, 0, 1)), mirror, v(0.1, 4, 0)), 0.8, 0.001)
	}
}

func TestAHighlightIsEquallyBrightInBothModes(t *testing.T) {
	s := unlit(0, v(0, -3, 3), geom.Vec3{}, csg.Halfspace(zenith, 0).WithMaterial(material.Named("plastic")))
	s.Lights = []scene.Light{scene.Sun{Direction: v(0.1, -1, -1), Color: white}}
	direct := radiance(t, s, scene.Direct, 1)
	near(t, "the highlight", direct, radiance(t, s, scene.Path, 4), 0.001)
	if direct < 1 {
		t.Errorf("the highlight is only %g", direct)
	}
}

func TestTheGroundDarkensAsARealFloorWould(t *testing.T) {
	// A black ball that rests on the ground hides a known share of an even sky from a point beside it.
	s := unlit(0.8, v(4, -4, 1), v(1, 0, 0), csg.Sphere(v(0, 0, 1), 1).WithMaterial(matteOf(0)))
	s.Ground = scene.GroundOn
	near(t, "the ground", radiance(t, s, scene.Path, 256), 0.8*(1-math.Pow(0.5, 1.5)), 0.01)
	s.Ambient, s.Lights = material.Gray(0.25), []scene.Light{scene.Sun{Direction: v(1, 0, -1), Color: material.Gray(0.75 * math.Sqrt2)}}
	near(t, "the ground in a sun's shadow", radiance(t, s, scene.Direct, 1), 0.8*0.25, 0.001)
}

func TestBlurSpreadsLightAsFarAsItShould(t *testing.T) {
	lamp := &material.Material{Emission: white}
	moving := unlit(0, v(0, -9, 0), geom.Vec3{}, csg.Box(v(-1, 0, -1), v(1, 1, 1)).WithMaterial(lamp))
	moving.Objects[0].Motion.Translate = v(8, 0, 0)
	options := sized(4, 4, scene.Path, 64)
	options.Shutter = 0.5
	near(t, "a passing lamp", meanOf(exposed(t, moving, options), green), 0.25, 0.001)

	// Halfway to the focus, a disc covers a quarter of the cone of rays.
	blurred := unlit(0, v(0, -10, 0), geom.Vec3{}, csg.Cylinder(v(0, -5, 0), v(0, -4.999, 0), 0.25).WithMaterial(lamp))
	blurred.Camera.Aperture = 2
	near(t, "a lamp out of focus", radiance(t, blurred, scene.Direct, 64), 0.25, 0.02)
}

func TestTexturesAndPatternsLieWhereTheyShould(t *testing.T) {
	texture := image.NewNRGBA(image.Rect(0, 0, 2, 2))
	texture.SetNRGBA(0, 1, color.NRGBA{0, 255, 0, 255})
	triangle := csg.Mesh(&geom.Mesh{
		Vertices: []geom.Vec3{{}, v(2, 0, 0), v(0, 2, 0)}, Triangles: [][3]uint32{{0, 1, 2}}, UVs: [][3]geom.Vec2{{{}, {X: 2}, {Y: 2}}},
	}).WithMaterial(&material.Material{Color: white, Texture: texture})
	checked := csg.Box(v(0, 0, -1), v(1, 1, 0)).WithMaterial(&material.Material{Color: white, Pattern: material.Pattern{Kind: material.Checker, Size: 0.5}})
	for _, solid := range []csg.Solid{triangle, checked} {
		for at, want := range map[geom.Vec3]float64{v(0.25, 0.25, 0): 1, v(0.25, 0.75, 0): 0, v(0.75, 0.25, 0): 0} {
			s := unlit(0, at.Add(v(7.3, 0, 1)), at.Add(v(7.3, 0, 0)), solid.Transform(geom.Translate(v(7.3, 0, 0))))
			s.Ambient = white
			near(t, fmt.Sprint("the colour at ", at), 1+radiance(t, s, scene.Direct, 1), 1+want, 0.002)
		}
	}
}

func TestSectionsAreCappedAndOutlinesFollowEdges(t *testing.T) {
	s := unlit(1, v(0, -9, 0), geom.Vec3{}, csg.Difference(csg.Box(v(-2, -2, -2), v(2, 2, 2)), unitBall).WithMaterial(matteOf(1)))
	s.Camera.Orthographic, s.Camera.FOV, s.Ambient = true, 2*math.Atan(3.0/9)*180/math.Pi, white // 10 pixels to a unit
	options := sized(60, 60, scene.Direct, 16)
	options.Section = &geom.Plane{Normal: v(0, -1, 0)}
	film := exposed(t, s, options)
	near(t, "the depth of the cap", film.At(15, 30).Depth, 9, 1e-6)
	near(t, "the depth of the hollow", film.At(30, 30).Depth, 10, 0.002)
	if cap, hollow := film.At(15, 30), film.At(30, 30); cap.Normal != v(0, -1, 0) || cap.Color.G > 0.99 || hollow.Color.G != 1 {
		t.Errorf("the cap is %+v and the hollow %+v; only the cap should be hatched", cap, hollow)
	}
	options.Outline = 2
	film = exposed(t, s, options)
	for x, inked := range map[int]bool{5: false, 9: true, 10: true, 15: false, 20: true, 30: false, 49: true} {
		if got := film.At(x, 30).Color.G; got < 0.5 != inked {
			t.Errorf("pixel %d is %g; inked should be %v", x, got, inked)
		}
	}
}

func TestALightWithoutAColourIsWhite(t *testing.T) {
	for _, light := range []scene.Light{scene.Sun{Direction: geom.V(0, 0, -1)}, scene.PointLight{At: geom.V(0, 0, 1)}} {
		s := scene.Of(csg.Halfspace(geom.V(0, 0, 1), 0).WithMaterial(&material.Material{Color: material.Gray(0.5)}))
		s.Lights = []scene.Light{light}
		s.Camera = &scene.Camera{Eye: geom.V(0, -1, 1), FOV: 1}
		if got := exposed(t, s, sized(1, 1, scene.Direct, 1)).At(0, 0).Color; math.Abs(got.G-0.5) > 1e-6 {
			t.Errorf("%T shows a surface of albedo 0.5 as %v", light, got)
		}
	}
}
