package hewn

import (
	"github.com/hewn3d/hewn/format/quakemap"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/scene"
)

func init() {
	register(format{
		name: "Quake map", endings: []string{".map"}, read: readQuakeMap,
		sniff: byPattern(certain, `^(\s|//.*\n)*\{(\s|//.*\n)*"[^"\n]*"[ \t]+"`),
	})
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
