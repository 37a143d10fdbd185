package hewn

import (
	"bytes"
	"encoding/binary"
	"io"
	"regexp"
	"sync"

	"github.com/hewn3d/hewn/format/gltf"
	"github.com/hewn3d/hewn/format/obj"
	"github.com/hewn3d/hewn/format/off"
	"github.com/hewn3d/hewn/format/ply"
	"github.com/hewn3d/hewn/format/stl"
	"github.com/hewn3d/hewn/format/threemf"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/scene"
)

// viewerCrease is the angle in degrees below which facets are shaded as one surface in a glTF, which
// is for looking at, and is shown flat unless it has normals.
const viewerCrease = 30

func init() {
	register(format{
		name: "STL", endings: []string{".stl", ".stla", ".stlb"}, sniff: sniffSTL, read: meshReader(stl.Read),
		writeMesh: func(s *saving, w io.Writer, mesh *geom.Mesh) error {
			return stl.Write(w, mesh, stl.Options{Text: s.options.Text || input.Ending(s.name) == ".stla", Name: stem(s.name)})
		},
	})
	register(format{
		name: "OBJ", endings: []string{".obj"},
		sniff: byPattern(likely, `(?im)^\s*(v(\s+[-+.,\de]+){3}|mtllib\s)`),
		read:  meshReader(func(r io.Reader) (*geom.Mesh, error) { return obj.Read(r, nil) }),
		writeMesh: func(s *saving, w io.Writer, mesh *geom.Mesh) error {
			return obj.Write(w, mesh, obj.Options{Name: stem(s.name), WriteAsset: s.beside})
		},
	})
	register(format{
		name: "PLY", endings: []string{".ply"}, sniff: byPattern(certain, `(?i)^\s*ply\s*\n`),
		read: readPLY,
		writeMesh: func(s *saving, w io.Writer, mesh *geom.Mesh) error {
			return ply.Write(w, mesh, ply.Options{Text: s.options.Text})
		},
	})
	register(format{
		name: "OFF", endings: []string{".off", ".coff", ".noff"}, read: meshReader(off.Read),
		sniff:     byPattern(certain, `(?i)^(\s|#.*\n)*(ST)?[CN4]*OFF(\s|#.*\n)*\d+\s+\d`),
		writeMesh: func(_ *saving, w io.Writer, mesh *geom.Mesh) error { return off.Write(w, mesh) },
	})
	register(format{
		name: "3MF", endings: []string{".3mf"}, read: partsReader(threemf.Read),
		sniff: func(file *input.File) likeness { return certain.when(bytes.HasPrefix(file.Data, []byte("PK\x03\x04"))) },
		writeMesh: func(s *saving, w io.Writer, mesh *geom.Mesh) error {
			return threemf.Write(w, mesh, threemf.Options{Name: stem(s.name)})
		},
	})
	register(format{
		name: "glTF", endings: []string{".gltf", ".glb"}, sniff: sniffGLTF,
		read: partsReader(func(r io.Reader) (*scene.Scene, error) { return gltf.Read(r, nil) }),
		writeMesh: func(s *saving, w io.Writer, mesh *geom.Mesh) error {
			if len(mesh.Normals) == 0 && mesh.Validate() == nil {
				mesh = mesh.Smooth(viewerCrease)
			}
			return gltf.Write(w, mesh, gltf.Options{Text: input.Ending(s.name) == ".gltf", Name: stem(s.name)})
		},
	})
}

// byPattern returns a sniffer that looks for a regular expression in the start of a file's text.
func byPattern(found likeness, pattern string) func(*input.File) likeness {
	expression := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(file *input.File) likeness { return found.when(expression().Match(file.Head())) }
}

var sniffTextSTL = byPattern(certain, `(?i)^\s*solid\b(.*\s+)?(facet\s+normal|endsolid)\b`)

// sniffSTL knows a binary STL, which has no signature, by a size that agrees with its count.
func sniffSTL(file *input.File) likeness {
	if len(file.Data) >= 84 {
		count := int64(binary.LittleEndian.Uint32(file.Data[80:]))
		if spare := int64(len(file.Data)) - 84 - 50*count; spare == 0 || count > 0 && spare > 0 && spare < 512 {
			return max(likely, sniffTextSTL(file))
		}
	}
	return sniffTextSTL(file)
}

var sniffTextGLTF = byPattern(likely, `(?s)^\s*\{.*"(asset|accessors|bufferViews|extensionsUsed|meshes)"\s*:`)

func sniffGLTF(file *input.File) likeness {
	return max(certain.when(bytes.HasPrefix(file.Data, []byte("glTF"))), sniffTextGLTF(file))
}
