package hewn

import (
	"bytes"
	"context"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/scene"
)

// Open reads a scene file, an OpenSCAD model, a mesh or any other of the [Formats] as a scene. The
// format is told by the name's ending, and corrected by the content. The file may be packed with gzip.
func Open(ctx context.Context, name string, options Options) (*scene.Scene, error) {
	file, err := input.Open(name, options.input(ctx))
	if err != nil {
		if options.Depend != nil {
			options.Depend(name)
		}
		return nil, err
	}
	return open(ctx, file, options)
}

// Read is [Open] for content that comes from r. The name serves for messages, as a hint at the format,
// and to find the files that the content refers to.
func Read(ctx context.Context, r io.Reader, name string, options Options) (*scene.Scene, error) {
	file, err := input.Read(name, r, options.input(ctx))
	if err != nil {
		return nil, err
	}
	return open(ctx, file, options)
}

func open(ctx context.Context, file *input.File, options Options) (*scene.Scene, error) {
	o := &opening{ctx: ctx, options: options, top: file, models: map[string]*scene.Scene{}}
	result, err := o.read(file)
	if options.Depend != nil {
		for _, name := range file.Dependencies() {
			options.Depend(name)
		}
	}
	return result, err
}

// opening is the state of one call of Open.
type opening struct {
	ctx     context.Context
	options Options
	top     *input.File // the file that the caller named

	mutex  sync.Mutex
	models map[string]*scene.Scene // by path
}

// model reads the input that parent refers to. A model that is used again is shared, so leave the
// result as it is. An error in finding the file has no place yet; one inside the file is an *Error.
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
	if model, err = o.read(file); err != nil {
		return nil, err
	}
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.models[found] = model
	return model, nil
}

// read reads a file in the first format that takes it, or returns the error of the likeliest.
func (o *opening) read(file *input.File) (*scene.Scene, error) {
	if err := impostor(file); err != nil {
		return nil, file.Wrap(err)
	}
	var failure error
	for _, f := range candidates(file) {
		if err := o.ctx.Err(); err != nil {
			return nil, err
		}
		result, err := f.read(o, file)
		if err == nil {
			if file.Ending() != "" && !slices.Contains(f.endings, file.Ending()) {
				file.Warnf(0, 0, "read as %s, by its content", f.name)
			}
			if err := withinLimits(file, result); err != nil {
				return nil, err
			}
			return result, nil
		}
		if errors.Is(err, o.ctx.Err()) {
			return nil, err
		}
		if errors.Is(err, ErrLimit) || errors.Is(err, ErrOutside) {
			return nil, file.Wrap(err)
		}
		if failure == nil {
			failure = err
		}
	}
	switch {
	case len(file.Data) == 0:
		return nil, file.Errorf(0, 0, "the file is empty")
	case failure != nil:
		return nil, file.Wrap(failure)
	}
	return nil, file.Errorf(0, 0, "the format is not one that Hewn reads: %s", endingsThat((*format).reads))
}

// impostor recognises what a failed download leaves in place of a model.
func impostor(file *input.File) error {
	head := bytes.TrimSpace(file.Head())
	start := strings.ToLower(string(head[:min(len(head), 40)]))
	switch {
	case strings.HasPrefix(start, "<!doctype html"), strings.HasPrefix(start, "<html"):
		return errors.New("this is a web page, not a model; download the file itself")
	case strings.HasPrefix(start, "version https://git-lfs"):
		return errors.New(`this is a Git LFS pointer, not the model; run "git lfs pull"`)
	}
	return nil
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

// stem returns a file's name without its directory and ending.
func stem(name string) string {
	base := path.Base(strings.ReplaceAll(name, `\`, "/"))
	if strings.EqualFold(path.Ext(base), ".gz") {
		base = base[:len(base)-len(".gz")]
	}
	return strings.TrimSuffix(base, path.Ext(base))
}
