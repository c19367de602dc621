// Pointing at a cell or a doubt lights it up both on the page and beside it.
for (const [event, lit] of [["mouseover", true], ["mouseout", false]])
  document.addEventListener(event, ({target}) => {
    for (const name of ["data-cell", "data-doubt"]) {
      const id = target.closest(`[${name}]`)?.getAttribute(name);
      if (id) document.querySelectorAll(`[${name}="${id}"]`).forEach(each => each.classList.toggle("lit", lit));
    }
  });
