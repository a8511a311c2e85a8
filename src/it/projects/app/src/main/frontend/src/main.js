const { describe } = await import("@/route");
document.querySelector("h1").textContent = describe();
