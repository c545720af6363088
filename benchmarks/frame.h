// What the benchmark programs share. They run on one rank, as
//     PROGRAM ARGUMENT... CASE.ini [section.key=value]...
// and print one JSON object.
#pragma once

#include "output/json.h"
#include "run/simulation.h"

typedef struct {
    Arena *arena;
    Report *report;
    char *const *arguments;
    const Case *settings;
    Simulation *simulation; // created, and not started
    JsonNode results;
} Bench;

typedef struct {
    const char *usage; // of the arguments before the case
    int argument_count;
    Status (*run)(const Bench *bench);
} Benchmark;

// Each program defines this.
extern const Benchmark benchmark;

// Of this process, which other work on the machine disturbs less than it does the wall clock.
double cpu_seconds(void);
