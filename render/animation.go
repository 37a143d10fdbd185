package render

import (
	"cmp"
	"context"
	"errors"
	"image"
	"io"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/scene"
)

// Animation is a series of pictures. [Motion], [Turntable] and [Sequence] make the usual kinds.
type Animation struct {
	Frames []Frame
	// Room, if not nil, is the default for [Options.Room].
	Room *geom.Box
	// FPS is the number of frames that a GIF shows in a second, from 0.1 to 50. Zero stands for 20.
	FPS float64
}

// Frame is one picture of an animation: a scene at a time of its motion.
type Frame struct {
	Scene *scene.Scene
	Time  float64
}

// Motion returns frames of a scene's motion, from time 0 to time 1.
func Motion(s *scene.Scene, frames int) (a Animation) {
	for i := range frames {
		a.Frames = append(a.Frames, Frame{s, float64(i) / float64(max(1, frames-1))})
	}
	return a
}

// Turntable returns a loop in which a scene's objects, as they stand at a time, go once around the
// vertical through their middle. The scene is left as it is.
func Turntable(s *scene.Scene, frames int, time float64) (a Animation) {
	spin := scene.Spin{Axis: geom.V(0, 0, 1), Degrees: 360}
	if box := s.Bounds(time); box.IsFinite() {
		spin.Center = box.Center()
	}
	spinning := *s
	spinning.Objects = slices.Clone(s.Objects)
	for i, o := range s.Objects {
		spinning.Objects[i].Solid = o.At(time)
		spinning.Objects[i].Motion = scene.Motion{Spin: spin}
	}
	for i := range frames {
		a.Frames = append(a.Frames, Frame{&spinning, float64(i) / float64(frames)})
	}
	return a
}

// Sequence returns a frame for each scene, in a room that holds them all.
func Sequence(scenes ...*scene.Scene) (a Animation) {
	room := geom.BoxOf()
	for _, s := range scenes {
		a.Frames = append(a.Frames, Frame{Scene: s})
		room = room.Union(s.Bounds(0))
	}
	if room.IsFinite() {
		a.Room = &room
	}
	return a
}

// Save renders the frames. A .gif holds them all, and is 640 pixels wide unless the options or the first
// scene say otherwise. Any other format of [Save] gives a file for each, numbered from 0 in place of a
// pattern such as %03d in the name, or else before its ending.
//
// A budget is that of each frame. An animation has no checkpoint and no film, and only a GIF can go to a writer.
func (a Animation) Save(ctx context.Context, name string, options Options, save SaveOptions) error {
	format, err := save.format(name)
	fps := cmp.Or(a.FPS, picture.GIFRate)
	switch {
	case err != nil:
		return err
	case len(a.Frames) == 0 || slices.ContainsFunc(a.Frames, func(f Frame) bool { return f.Scene == nil }):
		return errors.New("an animation needs frames, each with a scene")
	case save.Checkpoint != "" || save.Film != nil || save.Writer != nil && format != picture.GIF:
		return errors.New("an animation has no checkpoint and no film, and only a GIF can go to a writer")
	}
	if err := picture.CheckGIFRate(fps); err != nil {
		return err
	}
	options.Room = cmp.Or(options.Room, a.Room)
	options.Transparent = options.Transparent && format.HasAlpha()
	if format != picture.GIF {
		return a.each(ctx, options, func(i int, r *Renderer) error { return r.Save(ctx, picture.FrameName(name, i), save) })
	}
	if options.Width == 0 && options.Height == 0 && a.Frames[0].Scene.Picture.Width == 0 {
		options.Width = picture.GIFWidth
	}
	stills := make([]*image.NRGBA, len(a.Frames))
	err = a.each(ctx, options, func(i int, r *Renderer) error {
		if i > 0 && r.Bounds() != stills[0].Rect {
			return errors.New("the frames of a GIF must be of one size")
		}
		err := picture.CheckGIFSize(len(stills), r.Bounds().Size())
		if err == nil {
			stills[i], err = r.still(ctx, save)
		}
		return err
	})
	if err != nil {
		return err
	}
	return save.write(ctx, name, func(w io.Writer) error { return picture.WriteGIF(ctx, w, stills, fps) })
}

// each gives use the renderer of one frame after another.
func (a Animation) each(ctx context.Context, options Options, use func(frame int, r *Renderer) error) error {
	const steps = 100 // of progress, in a frame
	progress := options.Progress
	for i, frame := range a.Frames {
		options.Time = frame.Time
		if progress != nil {
			options.Progress = func(done, total int) { progress(i*steps+done*steps/total, len(a.Frames)*steps) }
		}
		r, err := stats.Stage(ctx, "build", func() (*Renderer, error) { return New(ctx, frame.Scene, options) })
		if err != nil {
			return err
		}
		if err := use(i, r); err != nil {
			return err
		}
	}
	stats.Set(ctx, "frames", len(a.Frames))
	return nil
}
