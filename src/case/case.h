// A case file, checked and typed, with every default filled in. Values are in cm, ms, mV, mA, S
// and mF; points are in the mesh's unit.
#pragma once

#include "anatomy/options.h"
#include "coupling/options.h"
#include "heart/options.h"
#include "linear/plan.h"
#include "mesh/load.h"
#include "torso/options.h"

typedef struct {
    InputLocation origin;
    NameList regions;
    HeartModel model;
    double surface_to_volume, capacitance;
    Field sigma_i[AXES], sigma_e[AXES]; // all filled, whichever way the user wrote them
    double velocity[AXES];              // asked for; 0 where none is
} HeartSettings;

typedef struct {
    Splitting splitting;
    CouplingKind coupling;
    double robin_gamma;
    FluxKind flux;
    TimeMethod method;
    double theta, split_fraction;
    ReactionMethod reaction;
    int reaction_substeps;
    MassKind mass;
    bool allow_unstable;
} SchemeSettings;

typedef struct {
    bool wanted;      // the case has [leads], or a torso in one of the program's own geometries
    NameList systems; // names from leads/, or paths of the user's files as seen from here
    const char *electrodes; // or NULL
    InputLocation origin, electrodes_origin;
    const char *lead_field_file;      // where lead fields are kept between runs, or NULL
    bool lead_field_file_is_borrowed; // a run beside this one writes it, and this one only reads
} LeadSettings;

typedef struct {
    const char *name;
    PointOption point;
} ProbeOptions;

typedef struct {
    const char *directory;
    // In steps. 0 means never; the ECG's is at least 1.
    GlobalIndex ecg_every, field_every, checkpoint_every;
    bool wfdb;    // also write the ECG as a WFDB record
    bool profile; // in 1D, also write and draw the last potentials along the line
} OutputSettings;

// One setting as it was resolved, for the summary.
typedef struct {
    const char *section, *key; // a key that has an alias is listed under that older name
    const char *text;          // as written, or the default
    bool given;
    bool is_number; // then `number` is its value in `unit`
    double number;
    const char *unit;
    InputLocation origin;
} ResolvedSetting;

// `section.key=value`, from the command line, a study, a sweep or the library.
typedef struct {
    const char *name, *value;
    InputLocation origin;
} SettingOverride;

// From the text of a --set.
Status override_parse(Arena *arena, const char *text, Report *report, SettingOverride *override);

typedef struct {
    const char *name;
    SettingOverride *overrides;
    int override_count;
} StudySeries;

typedef struct {
    int levels; // 0 if the case is no study
    InputLocation origin;
    StudySeries *series;
    int series_count;
    StudySeries *reference; // or NULL
} StudySettings;

typedef struct {
    const char *path;
    MeshSource mesh;
    const char *mesh_cache_file;     // NULL if none is given, or if this mesh cannot be cached
    double mesh_scale;               // centimetres in one unit of the mesh
    InputLocation mesh_scale_origin; // no file if the case carries no units at all
    HeartSettings heart;
    SurfaceOptions anatomy;
    FibreOptions fibres;
    ConductionOptions conduction;
    ActivationOptions activation;
    CellOptions cell;
    InitialOptions initial;
    LesionOptions *tissues;
    TorsoTissueOptions *torsos;
    StimulusOptions *stimuli;
    BoundaryOptions *boundaries;
    ProbeOptions *probes;
    int tissue_count, torso_count, stimulus_count, boundary_count, probe_count;
    Field membrane_source, extracellular_source;
    ExactSolution exact;
    double step;
    GlobalIndex step_count;
    SchemeSettings scheme;
    SpaceOptions space;
    LinearOptions solver;
    LeadSettings leads;
    OutputSettings output;
    StudySettings study;
    ResolvedSetting *resolved;
    int resolved_count;
} Case;

// The text of a case file and of the files that it includes, so that many cases can be made from
// one reading.
typedef struct CaseText {
    const char *path, *text;
    struct CaseText *includes; // one for each `include` line, in their order
    int include_count;
} CaseText;

// Rank 0 reads the files, and every rank gets their text. Collective.
Status case_read(Arena *arena, const Comm *comm, const char *path, Report *report, CaseText *text);
// Later overrides win. `level` is the study's level, else 0. Every rank comes to the same result.
Status case_parse(Arena *arena, const CaseText *text, const SettingOverride *overrides,
                  int override_count, int level, Report *report, Case *parsed);
// Where a setting was given, or else where its section was, or else the case file.
InputLocation case_origin(const Case *parsed, const char *section, const char *key);
