package hewn

import (
	"bytes"

	"github.com/hewn3d/hewn/format/scenefile"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	register(format{name: "Hewn scene", endings: []string{".yaml", ".yml", ".json"}, sniff: sniffScene, read: readScene})
}

// sniffScene looks for one of a scene's own keys at the start of a line, or in quotes in JSON.
func sniffScene(file *input.File) likeness {
	head := append([]byte{'\n'}, bytes.TrimSpace(file.Head())...)
	for _, key := range []string{"objects", "define", "materials", "camera"} {
		inJSON := bytes.HasPrefix(head, []byte("\n{")) && key != "materials" && key != "camera" && bytes.Contains(head, []byte(`"`+key+`"`))
		if inJSON || bytes.Contains(head, []byte("\n"+key+":")) {
			return likely
		}
	}
	return unlike
}

func readScene(o *opening, file *input.File) (*scene.Scene, error) {
	return scenefile.Read(o.ctx, file, scenefile.Options{
		Model: func(name string) (*scene.Scene, error) { return o.model(file, name) },
	})
}
