package session

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/chocorepl/chocorepl/session/files"
	"github.com/chocorepl/chocorepl/session/value"
)

// ModuleClass is the class of `name :: module(source = …, uses = …, made_of = …)`.
var ModuleClass = value.NewOpenClass("module", value.ThingClass,
	&value.Slot{Name: "source", Type: value.StringClass, Default: "."},
	&value.Slot{Name: "uses", Type: value.ListClass},
	&value.Slot{Name: "made_of", Type: value.NewBagType(value.ListClass, value.StringClass, false)},
	&value.Slot{Name: "part_of", Type: value.AnyClass},
	&value.Slot{Name: "comment", Type: value.AnyClass},
	&value.Slot{Name: "external", Type: value.AnyClass},
)

// LoadModule loads a module and those it uses, reading init.cl or init.choco in
// the current folder if the module is not declared yet.
func (s *Session) LoadModule(ctx context.Context, name string) error {
	if s.module(name) == nil {
		declarations, ok := find([]place{{s.interp.Options.Scripts, "init"}}, ".cl", ".choco")
		if !ok {
			return fmt.Errorf("cannot load the module %s: there is no init.cl or init.choco in this folder", name)
		}
		if err := s.Load(ctx, declarations.path); err != nil {
			return err
		}
		if s.module(name) == nil {
			return fmt.Errorf("%s declares no module %s", declarations.path, name)
		}
	}
	if err := s.loadModule(ctx, s.interp.Options.Scripts, s.module(name)); err != nil {
		return err
	}
	s.BeginModule(name)
	return nil
}

// PromptName is the name of the current module.
func (s *Session) PromptName() string { return s.begun[len(s.begun)-1] }

// Module returns the current module.
func (s *Session) Module() *value.Object {
	if m := s.module(s.PromptName()); m != nil {
		return m
	}
	m := value.NewObject(ModuleClass, 0) // a global has taken its name since
	m.Name = s.PromptName()
	return m
}

// BeginModule makes a module the current one, if one of that name is declared.
func (s *Session) BeginModule(name string) {
	if s.module(name) != nil {
		s.begun = append(slices.Clip(s.begun), name)
	}
}

// EndModule undoes the BeginModule of the current module.
func (s *Session) EndModule(name string) {
	if len(s.begun) > 1 && s.PromptName() == name {
		s.begun = s.begun[:len(s.begun)-1]
	}
}

func (s *Session) module(name string) *value.Object {
	if m, ok := s.interp.Global(name).Value.(*value.Object); ok && m.Class.Inherits(ModuleClass) {
		return m
	}
	return nil
}

// ReloadModule is the language's load on a module: its own files are read even if they were before.
func (s *Session) ReloadModule(m *value.Object) error {
	delete(s.modules, m)
	return s.loadModule(s.interp.Context(), s.Files(), m)
}

func (s *Session) loadModule(ctx context.Context, system files.System, m *value.Object) error {
	if s.modules[m] || m.Name == "choco" { // choco is built in
		return nil
	}
	s.modules[m] = true
	uses, _ := value.Items(m.Get("uses"))
	for _, used := range uses {
		if used, ok := used.(*value.Object); ok {
			if err := s.loadModule(ctx, system, used); err != nil {
				return err
			}
		}
	}
	s.BeginModule(m.Name)
	defer s.EndModule(m.Name)
	source, _ := m.Get("source").(string)
	parts, _ := value.Items(m.Get("made_of"))
	for _, file := range parts {
		name := filepath.Join(source, fmt.Sprint(file))
		var places []place
		if declaration := s.interp.Global(m.Name).DefinedAt(); declaration.File != nil && !filepath.IsAbs(name) {
			places = append(places, place{system, filepath.Join(filepath.Dir(declaration.File.Name), name)})
		}
		if _, err := s.load(ctx, append(places, place{system, name})); err != nil {
			return err
		}
	}
	return nil
}
