// Package render makes pictures of scenes.
//
// [Save] does it all in one call. A [Renderer] gives the picture in memory, whole or in parts, and a
// [Film] gathers its light for as long as the caller likes.
//
// In direct mode, light comes straight from its sources and by way of mirrors and glass, as in Whitted's
// and Cook's ray tracing. Path mode is path tracing with next-event estimation. Both are wavefront
// renderers: rays are traced a wave at a time. A pixel depends only on the scene, the options and its
// place: not on the number of cores, nor on what else is rendered.
package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/render/internal/bsdf"
	"github.com/hewn3d/hewn/render/internal/lighting"
	"github.com/hewn3d/hewn/scene"
)

// studioBackdrop is a light grey that is just apart from a white page.
var studioBackdrop = material.FromSRGB(0.953, 0.957, 0.965)

// Renderer takes pictures of one scene with one set of options. It is safe for concurrent use.
type Renderer struct {
	options Options // with the defaults filled in
	lens    lens
	objects []objectInfo
	// moments holds the scene at each instant while the shutter is open: at one, unless something moves.
	moments []moment
	ground  *ground // nil if there is none
	size    float64 // of the bounded objects together

	studio  bool
	ambient material.Color
	// backdrop is what the camera sees behind the objects, unless that is the panorama.
	backdrop     material.Color
	showPanorama bool
	// seeThrough tells whether any material lets light pass, and noisy whether light is sampled at random.
	seeThrough, noisy bool
	// freeSampling is set if nothing has said how many samples to take.
	freeSampling bool
	// adaptive lets a tile stop early when all its rays have met the bare backdrop, and sketches when
	// they have met only the ground, whose soft shadows the denoiser can finish.
	adaptive, sketches bool
	// spares lets each pixel of a film that expects denoising stop by itself.
	spares bool
	// A wave is a few samples of every pixel of a square tile.
	tileSide, waveSamples int

	quick *quick // nil unless eight-bit pictures are made that way

	toneMapper toneMapper
	finishes   bsdf.Finishes
	rays       atomic.Int64
	waves      sync.Pool
}

// New builds the trees of a scene's objects, and sets up its camera and lights. The scene must not
// change while the renderer is in use.
func New(ctx context.Context, s *scene.Scene, options Options) (*Renderer, error) {
	r := &Renderer{options: settle(options, s), studio: s.InStudio(), ambient: s.Ambient}
	r.freeSampling = options.Samples == 0 && s.Picture.Samples == 0
	if err := r.options.validate(); err != nil {
		return nil, err
	}
	whole, err := withBounds(ctx, s)
	if err != nil {
		return nil, err
	}
	camera, err := r.chooseCamera(whole)
	if err != nil {
		return nil, err
	}
	r.lens = newLens(camera, r.options.Width, r.options.Height)
	lights, err := r.gatherLights(s, camera)
	if err != nil {
		return nil, err
	}
	if err := r.buildMoments(ctx, whole, lights); err != nil {
		return nil, err
	}
	if r.ground, err = r.placeGround(ctx, whole); err != nil {
		return nil, err
	}
	r.noisy = r.options.Mode == scene.Path || lights.Panorama != nil || r.ground != nil ||
		slices.ContainsFunc(lights.Suns, func(sun lighting.Sun) bool { return sun.Depth > 0 })
	r.tileSide, r.waveSamples = 16, 4
	switch {
	case len(r.moments) > 1 || r.options.Samples < 4:
		r.tileSide, r.waveSamples = 32, 1
	case r.options.Samples >= 32:
		r.waveSamples = 8
	}
	r.adaptive = (r.freeSampling || r.options.Noise > 0) && len(r.moments) == 1 && r.lens.radius == 0
	r.sketches = r.adaptive && r.freeSampling && r.studio && r.denoises() && r.options.Mode == scene.Direct && r.options.Outline == 0
	r.spares = r.adaptive && r.freeSampling && r.options.Mode == scene.Path && r.denoises() && options.Noise == 0 && !options.HasNoise
	painted := r.studio || s.Environment != nil && s.Background != nil
	r.toneMapper = toneMapper{r.options.Tone, float32(math.Exp2(r.options.Exposure)), r.options.Transparent, painted, srgb()}
	if r.freeSampling {
		r.quick = r.planQuick(whole)
	}
	return r, nil
}

func (r *Renderer) chooseCamera(s *scene.Scene) (scene.Camera, error) {
	if s.Camera != nil {
		if err := s.Camera.Validate(); err != nil {
			return scene.Camera{}, err
		}
	}
	if room := r.options.Room; room != nil {
		s = &scene.Scene{Objects: roomObjects(*room), Camera: s.Camera}
	}
	camera := s.View(float64(r.options.Width) / float64(r.options.Height))
	return camera, camera.Validate()
}

func (r *Renderer) gatherLights(s *scene.Scene, camera scene.Camera) (lights lighting.Set, err error) {
	if s.Background != nil {
		r.backdrop, lights.Sky.Color = *s.Background, *s.Background
	}
	if r.studio {
		lights = lighting.Studio(camera)
		if s.Background == nil {
			r.backdrop = studioBackdrop
		}
	}
	if s.Environment != nil {
		lights.Sky, r.showPanorama = lighting.Sky{}, s.Background == nil
		if lights.Panorama, err = lighting.NewPanorama(s.Environment); err != nil {
			return lights, err
		}
	}
	for i, light := range s.Lights {
		switch light := light.(type) {
		case scene.Sun:
			if !light.Direction.IsFinite() || light.Direction.Unit() == (geom.Vec3{}) {
				return lights, fmt.Errorf("light %d is a sun without a direction", i+1)
			}
			light.Color = cmp.Or(light.Color, white)
			lights.Suns = append(lights.Suns, lighting.NewSun(light))
		case scene.PointLight:
			light.Color = cmp.Or(light.Color, white)
			lights.Points = append(lights.Points, light)
		default:
			return lights, errors.New("a light must be a scene.Sun or a scene.PointLight, not nil or a pointer")
		}
	}
	return lights, nil
}

// Options returns the renderer's options, with the scene's wishes and the defaults filled in.
func (r *Renderer) Options() Options { return r.options }

// Bounds returns the whole picture, whose top left pixel is (0, 0).
func (r *Renderer) Bounds() image.Rectangle {
	return image.Rect(0, 0, r.options.Width, r.options.Height)
}

// Rays returns the number of rays traced for pixels so far.
func (r *Renderer) Rays() int64 { return r.rays.Load() }

// Kernel returns the name of the ray tracer's inner loops.
func (r *Renderer) Kernel() string { return r.moments[0].tracer.Kernel() }
