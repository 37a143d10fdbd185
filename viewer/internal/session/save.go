package session

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/hewn3d/hewn"
	"github.com/hewn3d/hewn/internal/file/output"
	"github.com/hewn3d/hewn/internal/file/picture"
)

// stem returns the name that saved files begin with.
func (s *Session) stem() string {
	stem := strings.TrimSuffix(filepath.Base(s.name), filepath.Ext(s.name))
	if stem == "" || stem == "." || stem == "-" {
		return "hewn"
	}
	return stem
}

// saveNew writes a file in the working directory, under the first number that is free, and says where.
// That is quick, and done at once so that quitting cannot lose the file.
func (s *Session) saveNew(stem, ending, remark string, write func(io.Writer) error) {
	name := ""
	for n, taken := 1, true; taken; n++ {
		name = fmt.Sprintf("%s-%03d%s", stem, n, ending)
		_, err := os.Lstat(name)
		taken = err == nil
	}
	if err := output.Write(s.ctx, name, write); err != nil {
		s.say(err.Error())
		return
	}
	folder, _ := os.Getwd() // without it, the name is still right
	s.say("Saved " + filepath.Join(folder, name) + remark)
}

func (s *Session) screenshot() {
	if !s.hidden() {
		s.saveNew(s.stem(), ".png", "", func(w io.Writer) error { return picture.WritePNG(s.ctx, w, s.host.Capture(), false) })
	}
}

// exportIfDue saves the objects that are shown as an STL file, once the model has the present values.
func (s *Session) exportIfDue() {
	if !s.exportDue || s.tasks[loading] != nil {
		return
	}
	s.exportDue = false
	if s.model == nil || s.faults[loading] != nil {
		s.say("Nothing is exported until the model can be read")
		return
	}
	m, stem, remark := s.model, s.stem(), ""
	if s.model != s.whole {
		remark = ", without the hidden objects"
	}
	s.start(exporting, "Exporting the mesh", func(ctx context.Context, w worker) error {
		if m.Triangles+m.Points == 0 {
			return errors.New("nothing is shown")
		}
		var mesh bytes.Buffer
		warn := func(warning error) { w.then(func() { s.warnings = append(s.warnings, warning.Error()) }) }
		if err := hewn.Write(ctx, &mesh, stem+".stl", m.Scene, hewn.SaveOptions{Warn: warn}); err != nil {
			return err
		}
		w.then(func() {
			s.saveNew(stem, ".stl", remark, func(file io.Writer) error {
				_, err := mesh.WriteTo(file)
				return err
			})
		})
		return nil
	})
}
