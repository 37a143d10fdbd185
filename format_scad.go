package hewn

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/scad"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	register(format{name: "OpenSCAD", endings: []string{".scad"}, sniff: sniffSCAD, read: readSCAD})
}

// sniffSCAD looks for a line that starts with a comment, an include, a definition, an assignment or a call.
var sniffSCAD = byPattern(likely, `(?m)^\s*(//|/\*|(include|use)\s*<|(module|function)\s+\w+\s*\(|\$?\w+\s*=.*;|[!%*]?\w+\s*\(.*[;{)]\s*$)`)

// systemLibraries returns this machine's library directories, or those of the one that took a snapshot.
func systemLibraries(snapshot *input.Snapshot) []string {
	list, _ := snapshot.Ask("libraries", func() ([]byte, error) { return []byte(strings.Join(scad.SystemLibraries(), "\x00")), nil })
	return strings.FieldsFunc(string(list), func(r rune) bool { return r == 0 })
}

func readSCAD(o *opening, file *input.File) (*scene.Scene, error) {
	options := scad.Options{Libraries: o.options.Libraries, Smooth: o.options.Smooth, Preview: o.options.Preview, Echo: o.options.Echo}
	if o.options.FS == nil {
		options.Libraries = slices.Concat(options.Libraries, systemLibraries(file.Snapshot()))
	}
	if file == o.top {
		options.Defines, options.ParameterSet, options.EchoOnly = o.options.Defines, o.options.ParameterSet, o.options.EchoOnly
		if o.options.ParameterFile != "" || o.options.ParameterSet != "" {
			name := cmp.Or(o.options.ParameterFile, strings.TrimSuffix(file.Name, path.Ext(file.Name))+".json")
			parameters, err := input.Open(name, o.options.input(o.ctx))
			if o.options.Depend != nil {
				o.options.Depend(name)
			}
			if err != nil {
				return nil, err
			}
			options.Parameters = parameters
		}
	}
	model, err := scad.Read(o.ctx, file, options)
	if err != nil {
		return nil, err
	}
	result := &scene.Scene{Camera: model.Camera}
	if model.Solid != (csg.Solid{}) {
		result.Objects = []scene.Object{{Name: stem(file.Name), Solid: model.Solid}}
	}
	return result, nil
}
