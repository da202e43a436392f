test: walk
generators: [R31, GGL]
params: {length: [20, 25, 40, 50, 60], samples: 2e5}
