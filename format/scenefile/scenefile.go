// Package scenefile reads and writes Hewn's scene files, which are YAML or JSON. docs/reference/scene-files.md
// describes them, and [Schema] gives their JSON Schema.
//
// The reader is strict: an unknown key or a value out of range is an error with its line and column.
package scenefile

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"io/fs"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// newestVersion is the last version of the format. Every earlier one is still read.
const newestVersion = 1

// Options adjusts [Read]. With the zero value, a scene cannot refer to other files.
type Options struct {
	// Assets holds the textures and panoramas that the scene names.
	Assets fs.FS
	// Model reads the file that a "model" key names, given as it is written there. It is asked once
	// for each name.
	Model func(name string) (*scene.Scene, error)
}

var sceneForm = form{"the scene", []key{
	required("objects", listOf(&schema{Ref: "#/$defs/object"}), "The solids in the scene."),
	optional("version", &schema{Type: "integer", Minimum: new(1.0), Maximum: new(float64(newestVersion))}, "The version of the format."),
	optional("$schema", aText, "Where an editor finds this schema."),
	optional("camera", cameraForm.schema(), "The point of view. Without one, the view frames the objects."),
	optional("lights", listOf(lightForm.choiceSchema()), "The lights. Without this key, the objects stand in a studio."),
	optional("background", aColor, "The colour of the sky. In path mode it lights the scene."),
	optional("ambient", aColor, "Light that reaches every surface, in direct mode only."),
	optional("environment", either(aText, environmentForm.schema()), "A .hdr panorama that surrounds and lights the scene."),
	optional("ground", aBoolean, "Whether an unseen floor catches the objects' shadows."),
	optional("picture", pictureForm.schema(), "How to render the scene, unless flags say otherwise."),
	optional("materials", namedOf(aMaterial), "Materials by name."),
	optional("define", namedOf(aShape), "Shapes by name, to be repeated with \"use\"."),
}}

// Read reads a scene. Most programs call hewn.Open instead, which also finds the models that it names.
//
// For limits, warnings and a name, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(ctx context.Context, r io.Reader, options Options) (*scene.Scene, error) {
	ctx, release := input.JoinContext(ctx, r)
	defer release()
	file, err := input.Load(r, input.NameOf(r, "scene"), input.Options{Context: ctx, FS: options.Assets})
	if err != nil {
		return nil, err
	}
	root, err := parse(file)
	if err != nil {
		return nil, err
	}
	return decode(ctx, file, root, options, textures{})
}

// decode makes a scene of a parsed file. The pictures that are given are not read from files.
func decode(ctx context.Context, file *input.File, root *node, options Options, pictures textures) (*scene.Scene, error) {
	d := &decoder{
		grammar: shapeGrammar, ctx: ctx, file: file, options: options, materials: map[string]*material.Material{},
		shapes: map[*node][]scene.Object{}, models: map[string]*scene.Scene{}, textures: pictures,
	}
	s := d.scene(root)
	if d.err != nil {
		return nil, d.err
	}
	return s, nil
}

// parse reads what looks like JSON as JSON, and failing that as YAML, which has looser rules.
func parse(file *input.File) (root *node, err error) {
	start := bytes.TrimSpace(file.Text())
	isJSON := bytes.HasPrefix(start, []byte("{")) || bytes.HasPrefix(start, []byte("//")) && file.Ending() == ".json"
	if isJSON {
		root, err = parseJSON(file)
	}
	if !isJSON || err != nil && !input.IsFatal(err) && file.Ending() != ".json" {
		root, err = parseYAML(file)
	}
	if err != nil && !input.IsFatal(err) {
		err = cmp.Or(pastingFault(file), err)
	}
	return root, err
}

// pastingFault finds what text picks up from a web page or a word processor. A parser stumbles over
// it, but blames something else.
func pastingFault(file *input.File) error {
	offset := 0
	for line := range bytes.Lines(file.Text()) {
		code, _, _ := bytes.Cut(line, []byte("#"))
		if bytes.HasPrefix(code, []byte("```")) {
			return file.ErrorAt(offset, "this is a Markdown fence; remove the lines that start with ```")
		}
		if bytes.HasPrefix(bytes.TrimSpace(code), []byte("//")) && file.Ending() != ".json" {
			return file.ErrorAt(offset, "a comment in YAML starts with #, not //")
		}
		if i := bytes.IndexRune(code, '\u00a0'); i >= 0 {
			return file.ErrorAt(offset+i, "this is a no-break space; replace it with an ordinary one")
		}
		offset += len(line)
	}
	return nil
}

func (d *decoder) scene(n *node) *scene.Scene {
	// The version comes first, since a newer file may have keys that are unknown here.
	if version := n.get("version"); d.count(version, 1<<30) > newestVersion {
		d.fail(version, "the file is of version %s, and this Hewn reads up to %d; install a newer one", version.text, newestVersion)
	}
	if !d.fields(n, &sceneForm) {
		return nil
	}
	s := &scene.Scene{
		Camera:      d.camera(n.get("camera")),
		Lights:      d.lights(n.get("lights")),
		NoStudio:    n.get("lights") != nil,
		Ambient:     d.color(n.get("ambient"), material.Color{}),
		Environment: d.environment(n.get("environment")),
		Picture:     d.picture(n.get("picture")),
	}
	if background := n.get("background"); background != nil {
		s.Background = new(d.color(background, material.Color{}))
	}
	if ground := n.get("ground"); d.boolean(ground, false) {
		s.Ground = scene.GroundOn
	} else if ground != nil {
		s.Ground = scene.GroundOff
	}
	d.defineMaterials(n.get("materials"))
	d.defineShapes(n.get("define"))
	objects := d.list(n.get("objects"), "a list of objects")
	for i := range objects {
		s.Objects = append(s.Objects, d.object(&objects[i])...)
	}
	return s
}
