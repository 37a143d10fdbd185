package render

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/sampling"
	"github.com/hewn3d/hewn/scene"
)

// Options adjusts a renderer. The zero value gives the picture that the scene asks for.
type Options struct {
	// Picture overrides the scene's own, field by field. What neither sets is 1280 by 960 pixels in
	// direct mode, with as many samples and bounces as the lighting calls for.
	scene.Picture
	// Seed chooses the random numbers. The same seed gives the same picture on any number of cores.
	Seed uint64
	// Noise, if above 0, stops sampling a part of the picture once its error is below this share of
	// white. With the default number of samples in path mode, it is 0.01, except in a picture that is
	// denoised: there each pixel stops once the denoiser can finish it.
	Noise float64
	// HasExposure and HasNoise make those fields count even where they are 0, in place of the scene's
	// exposure and of the default noise.
	HasExposure, HasNoise bool
	// NoDenoise leaves the noise in eight-bit pictures.
	NoDenoise bool
	// Transparent leaves out the backdrop. Shadows on the ground remain, partly transparent.
	Transparent bool

	// Time is the moment of the scene's motion that is shown. Shutter is how long after it the camera
	// stays open, which blurs what moves.
	Time, Shutter float64
	// Room, if not nil, is the box that the camera frames and the ground lies under, in place of the
	// objects. It holds them still through an animation made of different scenes.
	Room *geom.Box

	// Material dresses what has none of its own. Nil is a satin blue.
	Material *material.Material
	// Crease, if not nil, is the crease angle of meshes that the scene gives none. Otherwise it is 30
	// degrees in the studio, except for meshes with normals of their own.
	Crease *float64
	// Section, if not nil, cuts away what lies in front of the plane, and hatches the cut faces.
	Section *geom.Plane
	// Outline is the width in pixels of lines drawn on silhouettes and creases, or 0 for none.
	Outline float64

	// Kernel names the ray tracer's inner loops. The default is the fastest.
	Kernel string
	// Progress, if not nil, is told how many parts of the work are done. Calls do not overlap.
	Progress func(done, total int) `json:"-"`
}

// Limits on a picture.
const (
	mostSide    = 1 << 16
	mostBounces = 1 << 10
)

// settle fills in the defaults of options for a scene.
func settle(o Options, s *scene.Scene) Options {
	if o.Width == 0 && o.Height == 0 {
		o.Width, o.Height = s.Picture.Width, s.Picture.Height
	}
	o.Width = cmp.Or(o.Width, o.Height*4/3, 1280)
	o.Height = cmp.Or(o.Height, (o.Width*3+3)/4)
	o.Mode = cmp.Or(o.Mode, s.Picture.Mode, scene.Direct)
	o.Samples = cmp.Or(o.Samples, s.Picture.Samples)
	o.Bounces = cmp.Or(o.Bounces, s.Picture.Bounces, 12)
	if !o.HasExposure {
		o.Exposure = cmp.Or(o.Exposure, s.Picture.Exposure)
	}
	o.Tone = cmp.Or(o.Tone, s.Picture.Tone)
	if o.Tone == "" {
		o.Tone = scene.Linear
		if s.InStudio() || s.Environment != nil {
			o.Tone = scene.Neutral
		}
	}
	if o.Samples == 0 {
		o.Samples = 16
		if o.Mode == scene.Path {
			o.Samples = 128
			if !o.HasNoise {
				o.Noise = cmp.Or(o.Noise, 0.01)
			}
		}
	}
	if o.Material == nil {
		o.Material = material.New(material.RGB(0.11, 0.26, 0.47))
		o.Material.Roughness = 0.36
	}
	return o
}

// validate checks options that have been settled.
func (o *Options) validate() error {
	switch {
	case o.Width < 1 || o.Height < 1 || o.Width > mostSide || o.Height > mostSide:
		return fmt.Errorf("the picture is %d by %d pixels; each side must be from 1 to %d", o.Width, o.Height, mostSide)
	case o.Mode != scene.Direct && o.Mode != scene.Path:
		return fmt.Errorf("the mode is %q; it must be direct or path", o.Mode)
	case o.Tone != scene.Linear && o.Tone != scene.Neutral && o.Tone != scene.Filmic:
		return fmt.Errorf("the tone curve is %q; it must be linear, neutral or filmic", o.Tone)
	case o.Samples < 1 || o.Samples > sampling.MaxSamples:
		return fmt.Errorf("the number of samples is %d; it must be from 1 to %d", o.Samples, sampling.MaxSamples)
	case o.Bounces < 1 || o.Bounces > mostBounces:
		return fmt.Errorf("the number of bounces is %d; it must be from 1 to %d", o.Bounces, mostBounces)
	case !(math.Abs(o.Exposure) <= 64):
		return fmt.Errorf("the exposure is %g; it must be from -64 to 64", o.Exposure)
	case !geom.V(o.Noise, o.Shutter, o.Outline).IsFinite() || min(o.Noise, o.Shutter, o.Outline) < 0:
		return fmt.Errorf("the noise, shutter and outline are %g, %g and %g; none can be negative", o.Noise, o.Shutter, o.Outline)
	case math.IsNaN(o.Time) || math.IsInf(o.Time, 0):
		return fmt.Errorf("the time is %g; it must be finite", o.Time)
	}
	return nil
}

// Validate reports options that no scene could be rendered with.
func (o Options) Validate() error {
	o = settle(o, &scene.Scene{})
	return o.validate()
}
