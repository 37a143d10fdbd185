package format_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format"
	"github.com/hewn3d/hewn/format/binvox"
	"github.com/hewn3d/hewn/format/dxf"
	"github.com/hewn3d/hewn/format/gltf"
	"github.com/hewn3d/hewn/format/hdr"
	"github.com/hewn3d/hewn/format/hwn"
	"github.com/hewn3d/hewn/format/obj"
	"github.com/hewn3d/hewn/format/octomap"
	"github.com/hewn3d/hewn/format/off"
	"github.com/hewn3d/hewn/format/ply"
	"github.com/hewn3d/hewn/format/quakemap"
	"github.com/hewn3d/hewn/format/scenefile"
	"github.com/hewn3d/hewn/format/stl"
	"github.com/hewn3d/hewn/format/svg"
	"github.com/hewn3d/hewn/format/threemf"
	"github.com/hewn3d/hewn/format/vox"
	"github.com/hewn3d/hewn/format/xyz"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
	"github.com/hewn3d/hewn/scad"
	"github.com/hewn3d/hewn/scene"
)

func errorOf[T any](_ T, err error) error { return err }

// readers has every reader, by a file's name. Those that take no context of their own ignore ctx.
var readers = map[string]func(ctx context.Context, r io.Reader) error{
	"a.stl":      func(_ context.Context, r io.Reader) error { return errorOf(stl.Read(r)) },
	"a.stla":     func(_ context.Context, r io.Reader) error { return errorOf(stl.Read(r)) },
	"a.obj":      func(_ context.Context, r io.Reader) error { return errorOf(obj.Read(r, nil)) },
	"a.ply":      func(_ context.Context, r io.Reader) error { return errorOf(ply.Read(r, nil)) },
	"points.ply": func(_ context.Context, r io.Reader) error { return errorOf(ply.ReadPoints(r)) },
	"a.off":      func(_ context.Context, r io.Reader) error { return errorOf(off.Read(r)) },
	"a.3mf":      func(_ context.Context, r io.Reader) error { return errorOf(threemf.Read(r)) },
	"a.glb":      func(_ context.Context, r io.Reader) error { return errorOf(gltf.Read(r, nil)) },
	"a.xyz":      func(_ context.Context, r io.Reader) error { return errorOf(xyz.Read(r)) },
	"a.dxf":      func(_ context.Context, r io.Reader) error { return errorOf(dxf.Read(r)) },
	"a.map":      func(_ context.Context, r io.Reader) error { return errorOf(quakemap.Read(r)) },
	"a.hdr":      func(_ context.Context, r io.Reader) error { return errorOf(hdr.Read(r)) },
	"a.svg":      func(ctx context.Context, r io.Reader) error { return errorOf(svg.Read(ctx, r, svg.Options{})) },
	"a.vox":      func(ctx context.Context, r io.Reader) error { return errorOf(vox.Read(ctx, r)) },
	"a.binvox":   func(ctx context.Context, r io.Reader) error { return errorOf(binvox.Read(ctx, r)) },
	"a.bt":       func(ctx context.Context, r io.Reader) error { return errorOf(octomap.Read(ctx, r)) },
	"a.hwn":      func(ctx context.Context, r io.Reader) error { return errorOf(hwn.Read(ctx, r)) },
	"a.scad":     func(ctx context.Context, r io.Reader) error { return errorOf(scad.Read(ctx, r, scad.Options{})) },
	"a.yaml":     readScene,
	"a.json":     readScene,
}

func readScene(ctx context.Context, r io.Reader) error {
	return errorOf(scenefile.Read(ctx, r, scenefile.Options{}))
}

// sample returns a valid file of a few thousand records.
func sample(t *testing.T, name string) []byte {
	const records = 3000
	if text, ok := map[string]string{
		"a.xyz":  strings.Repeat("1 2 3\n", records),
		"a.map":  strings.Repeat("{\n\"classname\" \"light\"\n}\n", records),
		"a.hdr":  fmt.Sprintf("#?RADIANCE\n\n-Y %d +X 1\n", records) + strings.Repeat("\x01\x02\x03\x88", records),
		"a.dxf":  "0\nSECTION\n2\nENTITIES\n" + strings.Repeat("0\nPOINT\n", records) + "0\nENDSEC\n",
		"a.scad": "for (i = [1:1000]) cube(i);",
		"a.yaml": "objects:\n" + strings.Repeat("- box: {size: 1}\n", records),
		"a.json": `{"objects": [` + strings.Repeat(`{"box": {"size": 1}},`, records) + `{"union": []}]}`,
	}[name]; ok {
		return []byte(text)
	}
	var out bytes.Buffer
	if err := hewn.Write(t.Context(), &out, name, scene.Of(csg.Mesh(meshtest.Torus(records))), hewn.SaveOptions{Depth: 6}); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// cancelling ends a context when it has been read to its end, so that only the parsing can notice.
type cancelling struct {
	io.Reader
	cancel func()
}

func (c cancelling) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	if err != nil {
		c.cancel()
	}
	return n, err
}

func TestEveryReaderTakesLimitsAndAContext(t *testing.T) {
	for name, read := range readers {
		t.Run(name, func(t *testing.T) {
			content := sample(t, name)
			if err := read(t.Context(), format.NewReader(t.Context(), bytes.NewReader(content), name, format.Options{})); err != nil {
				t.Fatal(err)
			}
			err := read(t.Context(), format.NewReader(t.Context(), bytes.NewReader(content), name, format.Options{Limits: hewn.Limits{Bytes: 10}}))
			if placed, ok := errors.AsType[*format.Error](err); !ok || placed.File != name || !errors.Is(err, format.ErrLimit) {
				t.Errorf("a limit gives %v", err)
			}

			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			err = read(ctx, format.NewReader(ctx, cancelling{bytes.NewReader(content), cancel}, name, format.Options{}))
			if !errors.Is(err, context.Canceled) {
				t.Errorf("a context that ends after the loading gives %v", err)
			}
			err = read(t.Context(), format.NewReader(ctx, bytes.NewReader(content), name, format.Options{}))
			if !errors.Is(err, context.Canceled) {
				t.Errorf("the end of the stream's context alone gives %v", err)
			}

			ctx, cancel = context.WithCancel(t.Context())
			defer cancel()
			_, err = hewn.Read(ctx, cancelling{bytes.NewReader(content), cancel}, strings.Replace(name, ".hdr", ".stl", 1), hewn.Options{})
			if !errors.Is(err, context.Canceled) {
				t.Errorf("hewn.Read gives %v", err)
			}
		})
	}
}

func TestSCADTakesFilesWarningsAndLimits(t *testing.T) {
	var warnings []string
	options := format.Options{
		FS:     meshtest.Files(map[string]string{"parts/size.scad": "size = 3;"}),
		Warn:   func(warning error) { warnings = append(warnings, warning.Error()) },
		Limits: format.Limits{Elements: 10},
	}
	read := func(text string) (*scad.Model, error) {
		return scad.Read(t.Context(), format.NewReader(t.Context(), strings.NewReader(text), "parts/a.scad", options), scad.Options{})
	}
	model, err := read("include <size.scad>\ncube(size); qube();")
	if err != nil || model.Solid.Bounds().Max.X != 3 || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "parts/a.scad:2:") {
		t.Errorf("got %v, with the warnings %q", err, warnings)
	}
	for text, want := range map[string]error{"v = [for (i = [0:99]) i];": format.ErrLimit, "include <../../a.scad>": format.ErrOutside} {
		if _, err := read(text); !errors.Is(err, want) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func ExampleNewReader() {
	const upload = "mtllib paint.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
	options := format.Options{Warn: func(warning error) { fmt.Println("warning:", warning) }}
	mesh, err := obj.Read(format.NewReader(context.Background(), strings.NewReader(upload), "sail.obj", options), nil)
	fmt.Println(len(mesh.Triangles), err)

	options.Limits.Bytes = 20
	_, err = obj.Read(format.NewReader(context.Background(), strings.NewReader(upload), "sail.obj", options), nil)
	fmt.Println(errors.Is(err, format.ErrLimit))
	// Output:
	// warning: sail.obj:1: materials are left out: cannot read "paint.mtl": no such file
	// 1 <nil>
	// true
}
