package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/format/hdr"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/suggest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

type pictureFlags struct {
	Size     string  `placeholder:"WxH" help:"The size in pixels (default: 1280x960)."`
	Mode     string  `placeholder:"MODE" help:"direct (the default) is quick; path follows all light, like a photograph."`
	Samples  *int    `name:"spp" placeholder:"N" help:"Samples for each pixel (default: 16; in path mode, up to 128 as needed)."`
	Bounces  *int    `placeholder:"N" help:"The most reflections and refractions on a path (default: 12)."`
	Seed     uint64  `placeholder:"N" help:"Chooses the random numbers."`
	Noise    float64 `placeholder:"SHARE" help:"Stop sampling where the error is below this, such as 0.005."`
	Denoise  *bool   `negatable:"" help:"Smooth the noise (default: for eight-bit pictures only)."`
	Tone     string  `placeholder:"CURVE" help:"linear, neutral or filmic (default: linear for a scene with lights, else neutral)."`
	Exposure float64 `placeholder:"STOPS" help:"Brighten an eight-bit picture; each stop doubles it."`
	Layers   bool    `help:"Add depth, normal and object layers to an .exr file."`
	Kernel   string  `placeholder:"NAME" help:"The tracer's inner loops: portable, avx2 or avx512 (default: the fastest)."`
}

func (f *pictureFlags) apply(o *render.Options) error {
	o.Mode, o.Tone, o.Exposure = scene.Mode(f.Mode), scene.Tone(f.Tone), f.Exposure
	o.Seed, o.Noise, o.NoDenoise, o.Kernel = f.Seed, f.Noise, f.Denoise != nil && !*f.Denoise, f.Kernel
	for _, count := range [][2]*int{{f.Samples, &o.Samples}, {f.Bounces, &o.Bounces}} {
		if count[0] != nil {
			*count[1] = *count[0]
			if *count[0] < 1 {
				return errors.New("--spp and --bounces must be at least 1")
			}
		}
	}
	if f.Size != "" {
		width, height, _ := strings.Cut(strings.NewReplacer("X", "x", ",", "x", "×", "x").Replace(f.Size), "x")
		o.Width, _ = strconv.Atoi(width) // 0 is refused below
		o.Height, _ = strconv.Atoi(height)
		if o.Width < 1 || o.Height < 1 {
			return fmt.Errorf("--size must be like 1920x1080, not %q", f.Size)
		}
	}
	return nil
}

// parseNumbers returns the finite numbers of a list with commas, or nil if it is anything else.
func parseNumbers(text string) (numbers []float64) {
	for part := range strings.SplitSeq(strings.Trim(text, "[]"), ",") {
		number, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil || !(math.Abs(number) <= 1e30) {
			return nil
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// vectorFlag is a flag's value of three numbers.
type vectorFlag struct{ geom.Vec3 }

// UnmarshalText reads "x,y,z".
func (v *vectorFlag) UnmarshalText(text []byte) error {
	numbers := parseNumbers(string(text))
	if len(numbers) != 3 {
		return fmt.Errorf("expected three numbers such as 4,-5,3, not %q", text)
	}
	v.Vec3 = geom.VecFrom([3]float64(numbers))
	return nil
}

// colorFlag is a flag's value that is a colour.
type colorFlag struct{ material.Color }

// UnmarshalText reads sRGB in hexadecimal, "white", "black", or linear "r,g,b".
func (c *colorFlag) UnmarshalText(text []byte) error {
	var ok bool
	hex := strings.NewReplacer("#", "", "white", "fff", "black", "000").Replace(string(text))
	c.Color, ok = material.FromHex("#" + hex)
	if ok {
		return nil
	}
	rgb := parseNumbers(string(text))
	if len(rgb) != 3 || min(rgb[0], rgb[1], rgb[2]) < 0 {
		return fmt.Errorf("expected a colour such as ff8800, white or 0.9,0.3,0.1, not %q", text)
	}
	c.Color = material.RGB(rgb[0], rgb[1], rgb[2])
	return nil
}

type cameraFlags struct {
	View         string      `placeholder:"NAME" help:"iso, front, back, left, right, top or bottom: framed and orthographic."`
	From         *vectorFlag `placeholder:"X,Y,Z" help:"Look from this direction, and frame the objects."`
	Eye          *vectorFlag `placeholder:"X,Y,Z" help:"Where the camera stands."`
	Target       *vectorFlag `placeholder:"X,Y,Z" help:"What it looks at (default: the middle of the objects)."`
	Up           *vectorFlag `placeholder:"X,Y,Z" help:"The direction that points up in the picture."`
	YUp          bool        `name:"y-up" help:"Stand up a model that was made with Y up, as many scans and game assets are."`
	FOV          *float64    `name:"fov" placeholder:"DEGREES" help:"The vertical field of view (default: the scene's, or 22)."`
	Orthographic *bool       `name:"ortho" negatable:"perspective" help:"Make the rays parallel, or not."`
	Aperture     *float64    `placeholder:"D" help:"The diameter of the lens, for depth of field."`
	Focus        *float64    `placeholder:"D" help:"The distance that is sharp (default: the target's)."`
}

func (f *cameraFlags) check() error {
	_, known := scene.StandardView(f.View)
	switch {
	case f.View != "" && !known:
		return fmt.Errorf("unknown view %q; %s", f.View, suggest.Hint(f.View, scene.ViewNames()))
	case known && (f.From != nil || f.Eye != nil) || f.From != nil && f.Eye != nil:
		return errors.New("give only one of --view, --from and --eye")
	case f.FOV != nil && !(*f.FOV > 0 && *f.FOV < 180):
		return errors.New("--fov must lie between 0 and 180")
	}
	return nil
}

// apply changes a scene's camera as the flags ask.
func (f *cameraFlags) apply(s *scene.Scene) error {
	for i := 0; f.YUp && i < len(s.Objects); i++ {
		turn, o := geom.Rotate(geom.V(1, 0, 0), 90), &s.Objects[i]
		o.Solid, o.Motion = o.Solid.Transform(turn), o.Motion.Transform(turn)
	}
	c := scene.DefaultCamera()
	if s.Camera != nil {
		c = *s.Camera
	}
	switch {
	case f.View != "":
		c, _ = scene.StandardView(f.View)
	case f.From != nil:
		c.Eye, c.Target, c.Fit = f.From.Vec3, geom.Vec3{}, true
	case f.Eye != nil:
		if box := s.Bounds(0); c.Fit && box.IsFinite() {
			c.Target = box.Center()
		}
		c.Eye, c.Fit = f.Eye.Vec3, false
	}
	if f.Up != nil {
		c.Up = f.Up.Vec3
	}
	override(&c.FOV, f.FOV)
	override(&c.Orthographic, f.Orthographic)
	override(&c.Aperture, f.Aperture)
	override(&c.Focus, f.Focus)
	s.Camera = &c
	if f.Target != nil {
		if c.Fit && c.Validate() == nil { // keep the direction and the distance
			c = s.View(4.0 / 3)
			c.Eye = c.Eye.Add(f.Target.Sub(c.Target))
		}
		c.Target = f.Target.Vec3
	}
	return c.Validate()
}

func override[T any](setting, flag *T) {
	if flag != nil {
		*setting = *flag
	}
}

type lookFlags struct {
	Material    string     `placeholder:"NAME" help:"Dress what has no material: steel, brass, glass, plastic, wood, marble and more."`
	Color       *colorFlag `placeholder:"COLOR" help:"The colour of that material, such as ff8800."`
	Background  *colorFlag `placeholder:"COLOR" help:"The colour behind the objects."`
	Transparent bool       `help:"Leave out the background, and keep the shadows."`
	Environment string     `placeholder:"FILE" help:"Light the scene with a .hdr panorama."`
	Ground      *bool      `negatable:"" help:"Catch shadows on an unseen floor (default: in the studio)."`
	Crease      *float64   `placeholder:"DEGREES" help:"Shade facets smoothly that meet at less than this; 0 is flat (default: 30 in the studio)."`
	Section     string     `placeholder:"PLANE" help:"Cut away the near side of a plane: x, y or z through the middle, or like y=2.5."`
	Outline     bool       `help:"Draw lines on silhouettes and creases."`
	LineWidth   float64    `default:"1.5" placeholder:"PIXELS" help:"The width of those lines (default: 1.5)."`
}

func (f *lookFlags) apply(o *render.Options) error {
	o.Transparent, o.Crease = f.Transparent, f.Crease
	if f.Outline {
		o.Outline = f.LineWidth
	}
	if f.Material != "" {
		o.Material = material.Named(f.Material)
		if o.Material == nil {
			return fmt.Errorf("unknown material %q; %s", f.Material, suggest.Hint(f.Material, material.Names()))
		}
	}
	if f.Color != nil {
		if o.Material == nil {
			o.Material = material.New(f.Color.Color)
		}
		o.Material.Color = f.Color.Color
	}
	if f.Crease != nil && !(*f.Crease >= 0 && *f.Crease <= 180) {
		return errors.New("--crease must be from 0 to 180")
	}
	if axis, _ := f.sectionPlane(); f.Section != "" && axis < 0 {
		return fmt.Errorf("--section must be like y or y=2.5, not %q", f.Section)
	}
	return nil
}

// sectionPlane returns the axis of --section, or -1, and its level if one is given.
func (f *lookFlags) sectionPlane() (axis int, level []float64) {
	name, number, placed := strings.Cut(strings.ToLower(f.Section), "=")
	level = parseNumbers(number)
	if len(name) != 1 || placed && len(level) != 1 {
		return -1, nil
	}
	return strings.Index("xyz", name), level
}

// cut sets the section, so that it takes away the side of a scene that faces its camera.
func (f *lookFlags) cut(s *scene.Scene, o *render.Options) {
	axis, level := f.sectionPlane()
	if axis < 0 {
		return
	}
	offset, side := 0.0, 1.0
	if box := s.Bounds(o.Time); level != nil {
		offset = level[0]
	} else if box.IsFinite() {
		offset = box.Center().At(axis)
	}
	if s.Camera.Eye.At(axis) < s.Camera.Target.At(axis) {
		side = -1
	}
	o.Section = &geom.Plane{Normal: geom.Vec3{}.With(axis, side), Offset: side * offset}
}

// stage changes a scene's surroundings as the flags ask.
func (f *lookFlags) stage(ctx context.Context, s *scene.Scene) error {
	if f.Background != nil {
		s.Background = &f.Background.Color
	}
	if f.Ground != nil {
		s.Ground = scene.GroundOff
		if *f.Ground {
			s.Ground = scene.GroundOn
		}
	}
	if f.Environment == "" {
		return nil
	}
	file, err := input.Open(f.Environment, input.Options{Snapshot: input.SnapshotOf(ctx)})
	if err == nil {
		s.Environment, err = hdr.Read(file)
	}
	return err
}
