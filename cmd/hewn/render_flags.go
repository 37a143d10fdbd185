package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/renderjob"
	"github.com/hewn3d/hewn/internal/suggest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

type pictureFlags struct {
	Size     string   `placeholder:"WxH" help:"The size in pixels (default: 1280x960)."`
	Mode     string   `placeholder:"MODE" help:"direct (the default) is quick; path follows all light, like a photograph."`
	Samples  *int     `name:"spp" placeholder:"N" help:"Samples for each pixel (default: as needed, up to 16, or 128 in path mode)."`
	Bounces  *int     `placeholder:"N" help:"The most reflections and refractions on a path (default: 12)."`
	Seed     uint64   `placeholder:"N" help:"Chooses the random numbers."`
	Noise    *float64 `placeholder:"SHARE" help:"Stop sampling where the error is below this, such as 0.005."`
	Denoise  *bool    `negatable:"" help:"Smooth the noise (default: for eight-bit pictures only)."`
	Tone     string   `placeholder:"CURVE" help:"linear, neutral or filmic (default: linear for a scene with lights, else neutral)."`
	Exposure *float64 `placeholder:"STOPS" help:"Brighten an eight-bit picture; each stop doubles it."`
	Layers   bool     `help:"Add depth, normal and object layers to an .exr file."`
	Kernel   string   `placeholder:"NAME" help:"The tracer's inner loops: portable, avx2, avx512 or neon (default: the fastest)."`
}

func (f *pictureFlags) apply(s *renderjob.Spec) error {
	o := &s.Options
	o.Mode = scene.Mode(f.Mode)
	o.Tone = scene.Tone(f.Tone)
	o.Seed = f.Seed
	o.Kernel = f.Kernel
	o.Noise, o.HasNoise = given(f.Noise)
	o.Exposure, o.HasExposure = given(f.Exposure)
	o.Samples, _ = given(f.Samples)
	o.Bounces, _ = given(f.Bounces)
	o.NoDenoise = f.Denoise != nil && !*f.Denoise
	s.Denoise, _ = given(f.Denoise)
	s.Layers = f.Layers
	if f.Samples != nil && o.Samples < 1 || f.Bounces != nil && o.Bounces < 1 {
		return errors.New("--spp and --bounces must be at least 1")
	}
	var ok bool
	o.Width, o.Height, ok = parseSize(f.Size)
	if !ok {
		return fmt.Errorf("--size must be like 1920x1080, not %q", f.Size)
	}
	return nil
}

// given returns a flag's value or zero, and whether the flag was given.
func given[T any](flag *T) (value T, ok bool) {
	if flag == nil {
		return value, false
	}
	return *flag, true
}

// parseSize reads WxH. No text gives zeros.
func parseSize(text string) (width, height int, ok bool) {
	across, down, _ := strings.Cut(strings.NewReplacer("X", "x", ",", "x", "×", "x").Replace(text), "x")
	width, _ = strconv.Atoi(across) // what is no number gives 0
	height, _ = strconv.Atoi(down)
	return width, height, text == "" || width > 0 && height > 0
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
type vectorFlag geom.Vec3

// UnmarshalText reads "x,y,z".
func (v *vectorFlag) UnmarshalText(text []byte) error {
	numbers := parseNumbers(string(text))
	if len(numbers) != 3 {
		return fmt.Errorf("expected three numbers such as 4,-5,3, not %q", text)
	}
	*v = vectorFlag(geom.VecFrom([3]float64(numbers)))
	return nil
}

// colorFlag is a flag's value that is a colour.
type colorFlag material.Color

// UnmarshalText reads sRGB in hexadecimal, "white", "black", or linear "r,g,b".
func (c *colorFlag) UnmarshalText(text []byte) error {
	hex := strings.NewReplacer("#", "", "white", "fff", "black", "000").Replace(string(text))
	if color, ok := material.FromHex("#" + hex); ok {
		*c = colorFlag(color)
		return nil
	}
	rgb := parseNumbers(string(text))
	if len(rgb) != 3 || min(rgb[0], rgb[1], rgb[2]) < 0 {
		return fmt.Errorf("expected a colour such as ff8800, white or 0.9,0.3,0.1, not %q", text)
	}
	*c = colorFlag(material.RGB(rgb[0], rgb[1], rgb[2]))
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

func (f *cameraFlags) apply(s *renderjob.Staging) error {
	view, known := scene.StandardView(f.View)
	switch {
	case f.View != "" && !known:
		return fmt.Errorf("unknown view %q; %s", f.View, suggest.Hint(f.View, scene.ViewNames()))
	case known && (f.From != nil || f.Eye != nil) || f.From != nil && f.Eye != nil:
		return errors.New("give only one of --view, --from and --eye")
	case f.FOV != nil && !(*f.FOV > 0 && *f.FOV < 180):
		return errors.New("--fov must lie between 0 and 180")
	case known:
		s.Camera = &view
	}
	s.From, s.Eye = (*geom.Vec3)(f.From), (*geom.Vec3)(f.Eye)
	s.Target, s.Up = (*geom.Vec3)(f.Target), (*geom.Vec3)(f.Up)
	s.FOV, s.Orthographic = f.FOV, f.Orthographic
	s.Aperture, s.Focus = f.Aperture, f.Focus
	s.YUp = f.YUp
	return nil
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

func (f *lookFlags) apply(s *renderjob.Spec) error {
	s.Staging.Background = (*material.Color)(f.Background)
	s.Staging.Environment = f.Environment
	s.Staging.Ground = f.Ground
	o := &s.Options
	o.Transparent = f.Transparent
	o.Crease = f.Crease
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
			o.Material = material.New(material.Color(*f.Color))
		}
		o.Material.Color = material.Color(*f.Color)
	}
	if f.Crease != nil && !(*f.Crease >= 0 && *f.Crease <= 180) {
		return errors.New("--crease must be from 0 to 180")
	}
	if f.Section == "" {
		return nil
	}
	name, number, placed := strings.Cut(strings.ToLower(f.Section), "=")
	axis, level := slices.Index([]string{"x", "y", "z"}, name), parseNumbers(number)
	if axis < 0 || placed && len(level) != 1 {
		return fmt.Errorf("--section must be like y or y=2.5, not %q", f.Section)
	}
	s.Staging.Section = &renderjob.Section{Axis: axis}
	if placed {
		s.Staging.Section.Level = &level[0]
	}
	return nil
}

type animationFlags struct {
	Frames    int     `placeholder:"N" help:"Make N pictures over the scene's motion, or a .scad model's $$t: a .gif, or numbered files."`
	Turntable bool    `help:"Turn the objects once around (default: 48 frames)."`
	FPS       float64 `name:"fps" default:"20" placeholder:"N" help:"The frames of a .gif in a second (default: 20)."`
	At        float64 `placeholder:"TIME" help:"Show the scene's motion at this time, from 0 to 1."`
	Shutter   float64 `placeholder:"TIME" help:"Blur what moves within this much of that time."`
}

func (f *animationFlags) apply(s *renderjob.Spec) error {
	s.Frames, s.Turntable, s.FPS = f.Frames, f.Turntable, f.FPS
	s.Options.Time, s.Options.Shutter = f.At, f.Shutter
	if f.Frames < 0 || f.Frames > renderjob.MostFrames {
		return fmt.Errorf("--frames must be from 1 to %d", renderjob.MostFrames)
	}
	if picture.CheckGIFRate(f.FPS) != nil {
		return errors.New("--fps must be from 0.1 to 50")
	}
	return nil
}
