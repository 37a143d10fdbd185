package formats

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/scad"
	"github.com/hewn3d/hewn/scene"
)

// Options adjusts [Open]. hewn.Options describes the settings.
type Options struct {
	// Input is what the file was opened with.
	Input input.Options
	// SCAD and ParameterFile are for OpenSCAD models.
	SCAD          scad.Options
	ParameterFile string
	Unit          scene.Unit
	// Depend is told of each file that was read or looked for. It is not nil.
	Depend func(path string)
}

// Open reads a file of any format as a scene.
func Open(ctx context.Context, file *input.File, options Options) (*scene.Scene, error) {
	o := &opening{ctx: ctx, options: options, formats: All, top: file, models: map[string]*scene.Scene{}}
	result, err := o.read(file)
	for _, name := range file.Dependencies() {
		options.Depend(name)
	}
	if err == nil {
		result.Unit = cmp.Or(options.Unit, result.Unit)
	}
	return result, err
}

// opening is the state of one call of Open.
type opening struct {
	ctx     context.Context
	options Options
	formats []*Format   // All, which cannot be named from its own rows
	top     *input.File // the file that the caller named

	overridesNoted sync.Once

	mutex  sync.Mutex
	models map[string]*scene.Scene // by path
}

// model reads the input that parent refers to. A model that is used again is shared, so leave the
// result as it is. An error in finding the file has no place yet; one inside the file is an *input.Error.
func (o *opening) model(parent *input.File, reference string) (*scene.Scene, error) {
	found, err := parent.Resolve(reference)
	if err != nil {
		return nil, err
	}
	o.mutex.Lock()
	model := o.models[found]
	o.mutex.Unlock()
	if model != nil {
		return model, nil
	}
	file, err := parent.Open(reference)
	if err != nil {
		return nil, err
	}
	model, err = o.read(file)
	if err != nil {
		return nil, err
	}
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.models[found] = model
	return model, nil
}

// read reads a file in the first format that takes it, or returns the error of the likeliest.
func (o *opening) read(file *input.File) (*scene.Scene, error) {
	if err := cmp.Or(failedDownload(file), foreignContent(file)); err != nil {
		return nil, file.Wrap(err)
	}
	var failure error
	for _, f := range candidates(o.formats, file) {
		result, err := f.read(o, file)
		if err := o.ctx.Err(); err != nil {
			return nil, err
		}
		if err == nil {
			if file.Ending() != "" && !slices.Contains(f.Endings, file.Ending()) {
				file.Warnf(0, 0, "read as %s, by its content", f.Name)
			}
			if err := withinLimits(file, result); err != nil {
				return nil, err
			}
			result.Unit = cmp.Or(f.unit, result.Unit)
			return result, nil
		}
		if errors.Is(err, input.ErrLimit) || errors.Is(err, input.ErrOutside) {
			return nil, file.Wrap(err)
		}
		if failure == nil {
			failure = err
		}
	}
	failure = cmp.Or(foreignEnding(file), failure)
	switch {
	case len(file.Data) == 0:
		return nil, file.Errorf(0, 0, "the file is empty")
	case failure != nil:
		return nil, file.Wrap(failure)
	}
	return nil, file.Errorf(0, 0, "the format is not one that Hewn reads: %s", endingsOf(o.formats))
}

// withinLimits catches a small file that shares its way to an astronomical scene.
func withinLimits(file *input.File, s *scene.Scene) error {
	count := 0.0
	for _, object := range s.Objects {
		count += graph.Of(object.Solid).Count
	}
	if most := file.Limits().Nodes; count > float64(most) {
		return file.Wrap(input.Exceeded("the number of solids", "nodes", most))
	}
	return nil
}

// solidScene returns the scene of a file that holds one solid, which is named after the file.
func solidScene(file *input.File, solid csg.Solid) (*scene.Scene, error) {
	if err := solid.Err(); err != nil {
		return nil, file.Wrap(err)
	}
	return &scene.Scene{Objects: []scene.Object{{Name: stem(file.Name), Solid: solid.WithLabel(input.Safe(file.Name))}}}, nil
}
