package main

import (
	"errors"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"strings"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
)

// solid is one shape in two languages: the keys of a Hewn scene, and a POV-Ray object without its closing brace.
type solid struct{ hewn, pov string }

func list(v geom.Vec3) string   { return fmt.Sprintf("[%.9g, %.9g, %.9g]", v.X, v.Y, v.Z) }
func angled(v geom.Vec3) string { return fmt.Sprintf("<%.9g, %.9g, %.9g>", v.X, v.Y, v.Z) }

func ball(center geom.Vec3, radius float64) solid {
	return solid{fmt.Sprintf(`"sphere": {"center": %s, "radius": %g}`, list(center), radius), fmt.Sprintf("sphere { %s, %g", angled(center), radius)}
}

func block(low, high geom.Vec3) solid {
	return solid{fmt.Sprintf(`"box": {"min": %s, "max": %s}`, list(low), list(high)), fmt.Sprintf("box { %s, %s", angled(low), angled(high))}
}

func rod(from, to geom.Vec3, radius float64) solid {
	return solid{
		fmt.Sprintf(`"cylinder": {"from": %s, "to": %s, "radius": %g}`, list(from), list(to), radius),
		fmt.Sprintf("cylinder { %s, %s, %g", angled(from), angled(to), radius),
	}
}

func combined(operation string, parts []solid) solid {
	var ours, theirs []string
	for _, p := range parts {
		ours, theirs = append(ours, "{"+p.hewn+"}"), append(theirs, p.pov+" }\n")
	}
	return solid{fmt.Sprintf("%q: [%s]", operation, strings.Join(ours, ",\n")), operation + " {\n" + strings.Join(theirs, "")}
}

// spiral returns the i-th of n directions that are spread evenly.
func spiral(i, n int) geom.Vec3 {
	z := 1 - (2*float64(i)+1)/float64(n)
	sin, cos := geom.SinCos(137.508 * float64(i))
	return geom.V(cos, sin, 0).Scale(math.Sqrt(1-z*z)).With(2, z)
}

func pincushion(pins int) solid {
	parts := []solid{ball(geom.Vec3{}, 0.6)}
	for i := range pins {
		head := spiral(i, pins).Scale(0.8 + 0.03*float64(i%7))
		parts = append(parts, rod(head.Scale(0.5), head, 0.004), ball(head, 0.02))
	}
	return combined("union", parts)
}

func dimpledBall(dimples int) solid {
	parts := []solid{ball(geom.Vec3{}, 1)}
	for i := range dimples {
		parts = append(parts, ball(spiral(i, dimples).Scale(1.06), 0.125))
	}
	return combined("difference", parts)
}

// drilledBlock has side² holes along each axis, of three sizes so that no two just touch.
func drilledBlock(side int) solid {
	parts := []solid{block(geom.V(-0.8, -0.8, -1), geom.V(0.8, 0.8, 0.6))}
	for i := range 3 * side * side {
		axis, step := i%3, 1.6/float64(side)
		at := geom.V(0, 0, 0).With((axis+1)%3, (float64(i/3%side)+0.5)*step-0.8).With((axis+2)%3, (float64(i/3/side)+0.5)*step-0.8)
		at.Z -= 0.2
		parts = append(parts, rod(at.With(axis, -1.1), at.With(axis, 1.1), step*(0.25+0.04*float64(axis))))
	}
	return combined("difference", parts)
}

func (b *bench) statue() (solid, error) {
	mesh, err := b.model("bunny00", 0)
	if err != nil {
		return solid{}, err
	}
	var pov strings.Builder
	fmt.Fprintf(&pov, "mesh2 { vertex_vectors { %d", len(mesh.Vertices))
	for _, v := range mesh.Vertices {
		fmt.Fprintf(&pov, ",\n%s", angled(v))
	}
	fmt.Fprintf(&pov, " } face_indices { %d", len(mesh.Triangles))
	for _, t := range mesh.Triangles {
		fmt.Fprintf(&pov, ",\n<%d, %d, %d>", t[0], t[1], t[2])
	}
	return solid{`"model": "statue.obj", "crease": 0`, pov.String() + " }"}, hewn.SaveMesh(b.ctx, b.path("statue.obj"), mesh, hewn.SaveOptions{})
}

// stage writes name.json and name.pov, which show a matte subject on a floor under two suns.
func (b *bench) stage(name string, subject solid, aspect float64) error {
	camera, floor := scene.Camera{Eye: geom.V(2.3, -3.7, 2.1), FOV: 37}, block(geom.V(-4, -4, -1.2), geom.V(4, 4, -1.01))
	right, up, forward := camera.Axes()
	key, fill := geom.V(-1, 2, -3), geom.V(-3, -1, -2)
	ours := fmt.Sprintf(`{"camera": {"eye": %s, "fov": %g}, "background": 0.3, "ambient": 0.15,
"lights": [{"sun": {"direction": %s, "color": 0.6}}, {"sun": {"direction": %s, "color": 0.25}}],
"objects": [{%s, "material": {"color": [0.2, 0.5, 0.8], "specular": 0}}, {%s, "material": {"color": 0.7, "specular": 0}}]}`,
		list(camera.Eye), camera.FOV, list(key), list(fill), subject.hewn, floor.hewn)
	theirs := fmt.Sprintf(`#version 3.7;
global_settings { assumed_gamma 1 }
#default { finish { ambient 0.15 diffuse 1 } }
background { rgb 0.3 }
camera { location %s right %s up %s direction %s }
light_source { %s rgb 0.6 parallel point_at 0 }
light_source { %s rgb 0.25 parallel point_at 0 }
%s pigment { rgb <0.2, 0.5, 0.8> } }
%s pigment { rgb 0.7 } }
`, angled(camera.Eye), angled(right.Scale(aspect)), angled(up), angled(forward.Scale(0.5/camera.Slope())),
		angled(key.Scale(-100)), angled(fill.Scale(-100)), subject.pov, floor.pov)
	return errors.Join(b.write(name+".json", []byte(ours)), b.write(name+".pov", []byte(theirs)))
}

func pictures(b *bench) error {
	statue, err := b.statue()
	if err = errors.Join(err, b.buildHewn()); err != nil {
		return err
	}
	width, height := b.size(1920, 192), b.size(1080, 108)
	heading(fmt.Sprintf("POV-Ray %s. Whole processes on %d threads: %d by %d pixels, one ray each, two suns with shadows. One run of POV-Ray, and the best of %d of Hewn.",
		b.version("povray"), threads, width, height, b.runs()), "Scene", "Pixels that agree, %", "Hewn, s", "POV-Ray, s", "Times as fast")
	for i, c := range []struct {
		title   string
		subject solid
	}{
		{"Union of 3,000 pins", pincushion(3000)},
		{"Scanned mesh", statue},
		{"Ball less 250 dimples", dimpledBall(250)},
		{"Block less 192 holes", drilledBlock(8)},
	} {
		name := fmt.Sprint("picture", i)
		if err := b.stage(name, c.subject, float64(width)/float64(height)); err != nil {
			return err
		}
		ours, err := b.timeCommand(b.runs(), b.program, "render", name+".json", "--spp=1", fmt.Sprintf("--size=%dx%d", width, height), fmt.Sprint("--threads=", threads))
		if err != nil {
			return err
		}
		theirs, err := b.timeCommand(1, "povray", name+".pov", "Output_File_Name="+name+"-povray.png", "Display=off", "Antialias=off", "File_Gamma=sRGB",
			fmt.Sprint("Width=", width), fmt.Sprint("Height=", height), fmt.Sprint("Work_Threads=", threads))
		if err != nil {
			return err
		}
		same, err := b.samePixels(name+".png", name+"-povray.png")
		if err != nil {
			return err
		}
		if same < 0.995 {
			return fmt.Errorf("%s: only %.2f%% of the pixels agree", c.title, 100*same)
		}
		row(c.title, fmt.Sprintf("%.2f", 100*same), ours, theirs, theirs/ours)
	}
	return nil
}

// samePixels returns the share of pixels that are within two levels of each other in two PNG files.
func (b *bench) samePixels(first, second string) (float64, error) {
	var pair [2]image.Image
	for i, name := range []string{first, second} {
		file, err := os.Open(b.path(name))
		if err != nil {
			return 0, err
		}
		pair[i], err = png.Decode(file)
		if err = errors.Join(err, file.Close()); err != nil {
			return 0, err
		}
	}
	size, same := pair[0].Bounds().Size(), 0
	levels := func(picture image.Image, i int) geom.Vec3 {
		red, green, blue, _ := picture.At(i%size.X, i/size.X).RGBA()
		return geom.V(float64(red>>8), float64(green>>8), float64(blue>>8))
	}
	for i := range size.X * size.Y {
		if levels(pair[0], i).Sub(levels(pair[1], i)).MaxAbs() <= 2 {
			same++
		}
	}
	return float64(same) / float64(size.X*size.Y), nil
}
