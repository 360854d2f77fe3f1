"use strict";

// A part's mesh is stored once. Each gear that is made from it is its points under that gear's placement.
function decoded(text, Type) {
  return new Type(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

function placed(part, matrix) {
  const [x, y, z] = part.points.map((text) => decoded(text, Float32Array));
  const [i, j, k] = part.corners.map((text) => decoded(text, part.small ? Uint16Array : Uint32Array));
  const along = (row) => x.map((_, n) => row[0] * x[n] + row[1] * y[n] + row[2] * z[n] + row[3]);
  return { x: along(matrix[0]), y: along(matrix[1]), z: along(matrix[2]), i, j, k };
}

function draw(element) {
  const figure = JSON.parse(element.nextElementSibling.textContent);
  const data = figure.data.map((trace, n) =>
    figure.parts ? { ...trace, ...placed(figure.parts[figure.members[n].part], figure.members[n].placement) } : trace,
  );
  // The buttons are named one by one, since Plotly's own choice has one that uploads the figure.
  const buttons = figure.parts ? ["orbitRotation", "pan3d", "resetCameraLastSave3d"] : ["zoom2d", "pan2d", "resetScale2d"];
  return Plotly.newPlot(element, data, figure.layout, {
    modeBarButtons: [[...buttons, "toImage"]],
    showSendToCloud: false,
    displaylogo: false,
    typesetMath: false,
    toImageButtonOptions: { format: figure.parts ? "png" : "svg", filename: "figure" },
  });
}

Promise.allSettled([...document.querySelectorAll(".plot")].map(async (element) => draw(element))).then((results) => {
  const failed = results.filter((result) => result.status === "rejected");
  failed.forEach((result) => console.error(result.reason));
  document.body.dataset.figures = failed.length ? "failed" : "drawn";
});
