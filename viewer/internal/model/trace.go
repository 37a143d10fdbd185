package model

import (
	"context"
	"image"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

// Shot is what to ray trace.
type Shot struct {
	Camera  scene.Camera
	Size    image.Point
	Time    float64
	Section *geom.Plane
}

// cleanSamples is the number from which a path-traced picture is as clean as the quick one.
const cleanSamples = 16

// Trace renders ever better pictures until more samples would change nothing. With each, show is told
// the samples that it has and the most that it will. The first is a draft, and counts as none: the quick
// picture of direct mode at full size or, for a scene that has none or that it would leave dark, small ones.
func (m *Model) Trace(ctx context.Context, shot Shot, show func(picture *image.NRGBA, samples, most int)) error {
	s := *m.Scene
	s.Camera = &shot.Camera
	if s.Picture.Mode == "" && (s.InStudio() || s.Environment != nil) {
		s.Picture.Mode = scene.Path
	}
	renderer := func(s scene.Scene, shrink int) (*render.Renderer, error) {
		options := render.Options{Time: shot.Time, Section: shot.Section}
		options.Width, options.Height = max(1, shot.Size.X/shrink), max(1, shot.Size.Y/shrink)
		return render.New(ctx, &s, options)
	}
	final, err := renderer(s, 1)
	if err != nil {
		return err
	}
	most := final.Options().Samples
	direct := s
	direct.Picture.Mode, direct.Picture.Samples = scene.Direct, 0
	quick, err := renderer(direct, 1)
	if err != nil {
		return err
	}
	if quick.Margin() == 0 && (s.InStudio() || len(s.Lights) > 0) {
		picture, err := quick.Image(ctx)
		if err != nil {
			return err
		}
		if s.Picture.Mode != scene.Path && s.Picture.Samples == 0 {
			show(picture, most, most)
			return nil
		}
		show(picture, 0, most)
		return refine(ctx, final, cleanSamples, most, func(picture *image.NRGBA, samples int) { show(picture, samples, most) })
	}
	for _, shrink := range []int{4, 2} {
		small, err := renderer(s, shrink)
		if err == nil {
			err = refine(ctx, small, 1, 1, func(picture *image.NRGBA, _ int) { show(picture, 0, most) })
		}
		if err != nil {
			return err
		}
	}
	return refine(ctx, final, 1, most, func(picture *image.NRGBA, samples int) { show(picture, samples, most) })
}

// refine shows a renderer's picture with a first number of samples, and then with more and more up to a last.
func refine(ctx context.Context, r *render.Renderer, first, last int, show func(picture *image.NRGBA, samples int)) error {
	film, err := r.NewFilm(r.Bounds())
	if err != nil {
		return err
	}
	for !film.Done() && film.Samples() < last {
		if err := r.Expose(ctx, film, max(first, film.Samples()+min(film.Samples(), 32))); err != nil {
			return err
		}
		picture, err := r.Develop(ctx, film)
		if err != nil {
			return err
		}
		show(picture, film.Samples())
	}
	return nil
}
