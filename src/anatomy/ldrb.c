// After Bayer, Blake, Plank and Trayanova (2012), Annals of Biomedical Engineering 40, 2243-2254.
// In a wall, with e_t through it, e_l towards the base, and e_c round it, the fibre is
//     f = cos(alpha) e_c + sin(alpha) e_l,
// where the helix angle alpha varies linearly from the inner surface to the outer. The sheet angle
// turns the second axis about f in the same way.
//
// Each point has a weight for each of three surfaces: the two endocardia and the epicardium. Each
// pair of them bounds a wall (the two free walls and the septum). Where walls meet, their axes are
// averaged as tensors, which have no sign. Unlike the paper's interpolation of whole frames, that
// lets the fibres turn by any angle across a wall without a jump.
#include "anatomy/ldrb.h"

#include "fem/nodes.h"
#include "fem/simplex.h"

// The three weights, which sum to 1, and a function that rises from the apex to the base.
enum { APICOBASAL = SURFACE_EPI + 1, FUNCTIONS };

// Gradients are averaged at the nodes: that smooths them, and gives one to an element whose corners
// all lie on the same surface.
typedef struct {
    double *values;
    Vec3 *gradients;
} NodalFunction;

typedef struct {
    double value;
    Vec3 gradient;
} ValueAndGradient;

static ValueAndGradient at_centroid(const NodalFunction *function, const Index *nodes) {
    ValueAndGradient sample = {0};
    for (int c = 0; c < MAX_CORNERS; c++) {
        sample.value += function->values[nodes[c]] / MAX_CORNERS;
        sample.gradient =
            vec3_add(sample.gradient, vec3_scale(1.0 / MAX_CORNERS, function->gradients[nodes[c]]));
    }
    return sample;
}

typedef struct {
    HeartSurface inner, outer;
    double helix[2], sheet[2]; // on each of them, in degrees
} VentricleWall;

typedef struct {
    Vec3 fibre, sheet;
    double weight;
} WeightedAxes;

static WeightedAxes wall_axes(const VentricleWall *wall,
                              const ValueAndGradient samples[FUNCTIONS]) {
    const ValueAndGradient inner = samples[wall->inner], outer = samples[wall->outer];
    if (inner.value * outer.value == 0)
        return (WeightedAxes){0};
    const double across = outer.value / (inner.value + outer.value);
    const Vec3 outward =
        vec3_sub(vec3_scale(inner.value, outer.gradient), vec3_scale(outer.value, inner.gradient));
    FibreFrame local; // through the wall, towards the base, and clockwise seen from the base
    if (!frame_complete(3, outward, samples[APICOBASAL].gradient, &local))
        return (WeightedAxes){0};
    const double helix = DEGREE * (wall->helix[0] + across * (wall->helix[1] - wall->helix[0]));
    const double sheet = DEGREE * (wall->sheet[0] + across * (wall->sheet[1] - wall->sheet[0]));
    const Vec3 fibre =
        vec3_sub(vec3_scale(sin(helix), local.axes[1]), vec3_scale(cos(helix), local.axes[2]));
    const Vec3 cross_fibre = vec3_cross(local.axes[0], fibre);
    return (WeightedAxes){
        fibre, vec3_add(vec3_scale(cos(sheet), local.axes[0]), vec3_scale(sin(sheet), cross_fibre)),
        inner.value * outer.value};
}

// The main axis of a tensor, by the power method from a good guess. It need not converge: where
// it is slow, the tensor has no clear axis.
static Vec3 main_axis(const Tensor *tensor, Vec3 guess) {
    for (int k = 0; k < 12; k++)
        guess = tensor_apply(tensor, guess);
    return vec3_unit(guess);
}

static FibreFrame blend(const WeightedAxes *axes_of_walls, int count) {
    const WeightedAxes *heaviest = axes_of_walls;
    for (int w = 1; w < count; w++)
        heaviest = axes_of_walls[w].weight > heaviest->weight ? &axes_of_walls[w] : heaviest;
    Tensor fibres = {0}, sheets = {0};
    for (int w = 0; w < count && heaviest->weight > 0; w++) {
        tensor_add_axis(&fibres, axes_of_walls[w].weight / heaviest->weight,
                        axes_of_walls[w].fibre);
        tensor_add_axis(&sheets, axes_of_walls[w].weight / heaviest->weight,
                        axes_of_walls[w].sheet);
    }
    // A piece of muscle that touches no labelled surface has no direction of its own.
    FibreFrame frame = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    frame_complete(3, main_axis(&fibres, heaviest->fibre), main_axis(&sheets, heaviest->sheet),
                   &frame);
    return frame;
}

static FibreFrame element_frame(const FibreOptions *angles,
                                const NodalFunction functions[FUNCTIONS], const Index *nodes,
                                double edge) {
    const double helix = angles->helix_endo, sheet = angles->sheet_endo;
    // Seen from the left ventricle, the angles of the right endocardium change sign.
    const VentricleWall walls[] = {
        {SURFACE_LV_ENDO, SURFACE_EPI, {helix, angles->helix_epi}, {sheet, angles->sheet_epi}},
        {SURFACE_RV_ENDO, SURFACE_EPI, {helix, angles->helix_epi}, {sheet, angles->sheet_epi}},
        {SURFACE_LV_ENDO, SURFACE_RV_ENDO, {helix, -helix}, {sheet, -sheet}},
    };
    ValueAndGradient samples[FUNCTIONS];
    for (int p = 0; p < FUNCTIONS; p++) {
        samples[p] = at_centroid(&functions[p], nodes);
        // An element that lies flat on one surface still belongs to the wall behind it.
        samples[p].value += 1e-3 * edge * vec3_norm(samples[p].gradient);
    }
    WeightedAxes axes_of_walls[LENGTH(walls)];
    for (int w = 0; w < LENGTH(walls); w++)
        axes_of_walls[w] = wall_axes(&walls[w], samples);
    return blend(axes_of_walls, LENGTH(walls));
}

Status ldrb_fibres(Arena *scratch, const FibreOptions *options, const LaplaceProblem *laplace,
                   const MeshCoordinates *coordinates, const Ventricles *ventricles,
                   const Index *elements, Index count, Report *report, FibreFrame *frames) {
    const LocalMesh *local_mesh = coordinates->local_mesh;
    TRY(ventricles_require_axes(ventricles, local_mesh, "fibres.rule = ldrb", options->origin,
                                report));
    NodalFunction functions[FUNCTIONS];
    for (int p = 0; p < FUNCTIONS; p++)
        functions[p].values = nodes_filled(scratch, local_mesh, 0);
    bool *fixed = NEW(scratch, bool, local_mesh->mesh.node_count);
    for (Index node = 0; node < local_mesh->mesh.node_count; node++) {
        const Coordinates *point = &coordinates->nodes[node];
        functions[SURFACE_LV_ENDO].values[node] = (1 - point->depth) * (1 - point->side);
        functions[SURFACE_RV_ENDO].values[node] = (1 - point->depth) * point->side;
        functions[SURFACE_EPI].values[node] = point->depth;
        functions[APICOBASAL].values[node] = ventricles->on[SURFACE_BASE][node];
        fixed[node] = ventricles->on[SURFACE_BASE][node] ||
                      vec3_distance(point->position, ventricles->apex) == 0 ||
                      vec3_distance(point->position, ventricles->tip) == 0;
    }
    TRY(laplace_solve(scratch, laplace, fixed, functions[APICOBASAL].values, report));
    for (int p = 0; p < FUNCTIONS; p++)
        functions[p].gradients =
            nodes_gradient(scratch, local_mesh, ventricles->layout, functions[p].values);
    for (Index k = 0; k < count; k++)
        frames[elements[k]] =
            element_frame(options, functions, mesh_element(&local_mesh->mesh, elements[k]),
                          local_mesh->scale * local_mesh->global.heart_edge);
    return STATUS_OK;
}
