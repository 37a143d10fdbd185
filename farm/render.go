package farm

import (
	"context"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/file/picture"
	"github.com/hewn3d/hewn/internal/renderjob"
	"github.com/hewn3d/hewn/render"
	"github.com/hewn3d/hewn/scene"
)

// Picture describes a picture or an animation of a file, for [Render].
type Picture struct {
	// Input is any file that [hewn.Open] reads. It travels to the workers with all that it refers to.
	Input string
	// Open says how it is read. It cannot have an FS.
	Open hewn.Options
	// Camera, if not nil, replaces the scene's.
	Camera *scene.Camera
	// Options are the renderer's. Their material cannot have a texture, and their Progress counts tasks.
	Options render.Options
	// Denoise and Layers are those of [render.SaveOptions].
	Denoise, Layers bool

	// Frames, if above 0, asks for an animation of the scene's motion, or of an OpenSCAD model's $t.
	Frames int
	// Turntable asks for a [render.Turntable] instead, by default of 48 frames.
	Turntable bool
	// FPS is that of [render.Animation].
	FPS float64
}

// Render has the farm at a NATS address trace a picture, and writes the named file, or those of an
// animation, with the same bytes as [render.Save] or [render.Animation.Save] would. It stops and goes on
// as [Run] does.
//
// The workers are programs that call [Work] with [LoadPicture], or the command "hewn farm work", and must
// be built from the same Hewn. To share a farm with the command, give the number that "hewn --version"
// prints as [Options.Version].
func Render(ctx context.Context, url, name string, p Picture, options Options) error {
	format, err := picture.Choose(name)
	if err == nil {
		err = output.Check(name)
	}
	if err != nil {
		return err
	}
	p.Options.Transparent = p.Options.Transparent && format.HasAlpha()
	batch, err := renderjob.Spec{
		Input: p.Input, Open: p.Open, Staging: renderjob.Staging{Camera: p.Camera}, Options: p.Options,
		Format: format, Denoise: p.Denoise, Layers: p.Layers, Frames: p.Frames, Turntable: p.Turntable, FPS: p.FPS,
	}.Divide(ctx)
	if err != nil {
		return err
	}
	assembly, err := batch.Assemble(ctx, name)
	if err != nil {
		return err
	}
	assembly.Progress = p.Options.Progress
	return Run(ctx, url, Job{Bundle: batch.Bundle, Tasks: batch.Tasks(), Receive: assembly.Receive}, options)
}

// LoadPicture is the [Loader] of a worker for [Render] and for "hewn render --farm". It reads no file
// outside the bundle.
func LoadPicture(ctx context.Context, bundle []byte) (Task, error) {
	batch, err := renderjob.LoadBatch(ctx, bundle)
	if err != nil {
		return nil, err
	}
	return batch.Perform, nil
}
