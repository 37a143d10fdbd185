package formats

import (
	"cmp"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/quakemap"
	"github.com/hewn3d/hewn/format/scenefile"
	"github.com/hewn3d/hewn/internal/customizer"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/stats"
	"github.com/hewn3d/hewn/scad"
	"github.com/hewn3d/hewn/scene"
)

func readScene(o *opening, file *input.File) (*scene.Scene, error) {
	return scenefile.Read(o.ctx, file, scenefile.Options{
		Model: func(name string) (*scene.Scene, error) { return o.model(file, name) },
	})
}

func writeScene(s *saving, w io.Writer, model *scene.Scene) error {
	// The ending stays in the names of further files, so that a.yaml and a.json keep theirs apart.
	return scenefile.Write(s.ctx, w, model, scenefile.WriteOptions{
		JSON: s.wantsVariant(), Name: filepath.Base(s.name), Tolerance: s.options.Tolerance, WriteAsset: s.options.WriteAsset, Warn: s.options.Warn,
	})
}

// systemLibraries returns this machine's library directories, or those of the one that took a snapshot.
func systemLibraries(snapshot *input.Snapshot) []string {
	list, _ := snapshot.Ask("libraries", func() ([]byte, error) { return []byte(strings.Join(scad.SystemLibraries(), "\x00")), nil })
	return strings.FieldsFunc(string(list), func(r rune) bool { return r == 0 })
}

func readSCAD(o *opening, file *input.File) (*scene.Scene, error) {
	ctx, options := o.ctx, o.options.SCAD
	if o.options.Input.FS == nil {
		options.Libraries = slices.Concat(options.Libraries, systemLibraries(file.Snapshot()))
	}
	if file != o.top {
		ctx = customizer.Within(ctx)
		if len(options.Defines) > 0 || o.options.ParameterFile != "" || options.ParameterSet != "" {
			o.overridesNoted.Do(func() {
				o.top.Warnf(0, 0, "-D, -p and -P do not reach the .scad models in a scene file, such as %s", file.Name)
			})
		}
		options.Defines, options.ParameterSet, options.EchoOnly = nil, "", false
	} else if o.options.ParameterFile != "" || options.ParameterSet != "" {
		name := cmp.Or(o.options.ParameterFile, strings.TrimSuffix(file.Name, path.Ext(file.Name))+".json")
		parameters, err := input.Open(name, o.options.Input)
		o.options.Depend(name)
		if err != nil {
			return nil, err
		}
		options.Parameters = parameters
	}
	model, err := scad.Read(ctx, file, options)
	if err != nil {
		return nil, err
	}
	if file == o.top {
		stats.Set(ctx, "language", fmt.Sprint(model.Language))
	}
	result := &scene.Scene{Camera: model.Camera}
	if len(model.Parts) > 1 {
		for i, part := range model.Parts {
			result.Objects = append(result.Objects, scene.Object{Name: fmt.Sprintf("%s-%d", stem(file.Name), i+1), Solid: part})
		}
	} else if model.Solid != (csg.Solid{}) {
		result.Objects = []scene.Object{{Name: stem(file.Name), Solid: model.Solid}}
	}
	return result, nil
}

func readQuakeMap(o *opening, file *input.File) (*scene.Scene, error) {
	level, err := quakemap.Read(file)
	if err != nil {
		return nil, err
	}
	s, err := level.Scene(o.ctx)
	if err != nil {
		return nil, file.Wrap(err)
	}
	named, err := solidScene(file, s.Objects[0].Solid)
	if err != nil {
		return nil, err
	}
	s.Objects = named.Objects
	return s, nil
}
