// Package gltf reads and writes glTF 2.0, as JSON or as binary GLB.
//
// glTF has Y up and Hewn has Z up, so everything is turned on the way in and out. Lengths are not rescaled.
package gltf

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/format/gltf/internal/draco"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scene"
)

// zUp turns glTF's axes into Hewn's, and yUp turns them back.
var (
	zUp = geom.Transform{{1, 0, 0, 0}, {0, 0, -1, 0}, {0, 1, 0, 0}}
	yUp = geom.Transform{{1, 0, 0, 0}, {0, 0, 1, 0}, {0, -1, 0, 0}}
)

// supported are the extensions that a file may require.
var supported = []string{
	"EXT_mesh_gpu_instancing", "EXT_texture_webp", "KHR_lights_punctual", "KHR_materials_emissive_strength",
	"KHR_materials_ior", "KHR_materials_pbrSpecularGlossiness", "KHR_materials_specular", "KHR_materials_transmission",
	"KHR_materials_unlit", "KHR_materials_volume", "KHR_mesh_quantization", "KHR_texture_transform",
	"EXT_meshopt_compression", "KHR_meshopt_compression", "KHR_draco_mesh_compression",
	"KHR_texture_basisu", "EXT_texture_avif", "MSFT_texture_dds", // their textures are left out, with a warning
}

type reader struct {
	document
	file  *input.File
	chunk []byte // a GLB's binary part

	// What has been worked out, by index.
	buffers map[int][]byte
	arrays  map[int]*array
	images  map[int]image.Image
	means   map[meanKey][3]float64
	looks   map[int]*look
	solids  map[meshKey]csg.Solid
	world   map[int]geom.Transform // by node, in glTF's axes

	// What has been decompressed, by buffer view.
	expanded    map[int][]byte
	dracoMeshes map[int]*draco.Mesh

	triangles int64
	stored    int64           // bytes in the buffers read so far
	counted   map[string]bool // by path, the files that stored includes
}

// Read reads the default scene of a glTF or GLB. Each placed mesh becomes an object, and instances share
// the welded mesh. The first camera and the punctual lights are kept. The model stands as it is before
// any animation. Other files are looked up in assets, which may be nil.
//
// Of a material's textures, the base colour is kept as an image; those for metalness, roughness and
// emission count by their means.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader, assets fs.FS) (*scene.Scene, error) {
	file, err := input.From(r, "glTF", assets)
	if err != nil {
		return nil, err
	}
	in := reader{
		file: file, counted: map[string]bool{}, buffers: map[int][]byte{}, arrays: map[int]*array{}, images: map[int]image.Image{},
		means: map[meanKey][3]float64{}, looks: map[int]*look{}, solids: map[meshKey]csg.Solid{}, world: map[int]geom.Transform{},
		expanded: map[int][]byte{}, dracoMeshes: map[int]*draco.Mesh{},
	}
	if err := in.parse(); err != nil {
		return nil, file.Wrap(err)
	}
	result, err := in.scene()
	return result, file.Wrap(err)
}

func (r *reader) parse() (err error) {
	source := r.file
	if bytes.HasPrefix(source.Data, []byte(glbMagic)) {
		var text []byte
		if text, r.chunk, err = splitGLB(source.Data); err != nil {
			return err
		}
		source, r.stored = source.Part("JSON", text), int64(len(r.chunk))
	}
	// In memory, an entry of two bytes can take a few hundred.
	const bytesPerObject = 512
	if err := r.file.Reserve(bytesPerObject * int64(bytes.Count(source.Text(), []byte{'{'})+bytes.Count(source.Text(), []byte{','})/4)); err != nil {
		return err
	}
	err = json.Unmarshal(source.Text(), &r.document)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return source.ErrorAt(int(syntax.Offset)-1, "the JSON is malformed: %w", err)
	}
	if version := r.Asset.Version; version == "" && err == nil {
		return errors.New("there is no asset.version, so this is no glTF")
	} else if version != "" && !strings.HasPrefix(version+".", "2.") || r.Asset.MinVersion > "2.0" {
		return fmt.Errorf("this is glTF %s; export it as 2.0", input.Quote(max(version, r.Asset.MinVersion)))
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return source.ErrorAt(int(mismatch.Offset)-1, "glTF 2.0 does not allow this %s for %s", mismatch.Value, input.Quote(mismatch.Field))
	}
	for _, name := range r.ExtensionsRequired {
		if !slices.Contains(supported, name) {
			return fmt.Errorf("the file needs the extension %s, which is not supported; export it without", input.Quote(name))
		}
	}
	return err
}

// A GLB is a header and then chunks, each a length, a type and the content.
const (
	glbMagic        = "glTF"
	glbHeaderSize   = 12
	chunkHeaderSize = 8
	jsonChunk       = "JSON"
	binaryChunk     = "BIN\x00"
)

func splitGLB(data []byte) (text, chunk []byte, err error) {
	short := errors.New("the file is shorter than its header says; it may have been cut short")
	if len(data) < glbHeaderSize {
		return nil, nil, short
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version != 2 {
		return nil, nil, fmt.Errorf("this is binary glTF %d; export it as 2.0", version)
	}
	length := int64(binary.LittleEndian.Uint32(data[8:]))
	if length > int64(len(data)) {
		return nil, nil, short
	}
	for data = data[glbHeaderSize:max(glbHeaderSize, length)]; len(data) >= chunkHeaderSize; {
		size, kind := int64(binary.LittleEndian.Uint32(data)), string(data[4:chunkHeaderSize])
		data = data[chunkHeaderSize:]
		if size > int64(len(data)) {
			return nil, nil, short
		}
		if kind == jsonChunk && text == nil {
			text = data[:size]
		} else if kind == binaryChunk && chunk == nil {
			chunk = data[:size]
		}
		data = data[size:]
	}
	if text == nil {
		return nil, nil, errors.New("the file has no JSON chunk")
	}
	return text, chunk, nil
}

// entry returns an entry of one of the document's lists.
func entry[T any](list []T, index int, name string) (*T, error) {
	if index < 0 || index >= len(list) {
		return nil, fmt.Errorf("%s %d is referred to, but there are only %d", name, index, len(list))
	}
	return &list[index], nil
}

// remember returns cache[key], making it first if need be.
func remember[K comparable, V any](cache map[K]V, key K, create func() (V, error)) (V, error) {
	value, known := cache[key]
	if known {
		return value, nil
	}
	value, err := create()
	if err == nil {
		cache[key] = value
	}
	return value, err
}
