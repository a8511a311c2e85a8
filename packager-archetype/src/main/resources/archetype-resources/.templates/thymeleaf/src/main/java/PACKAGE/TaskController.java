package ${package};

import java.util.ArrayList;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;

/** Answers a browser with the whole page, and htmx with the card alone. */
@Controller
class TaskController {
  record Task(String title, boolean done) {}

  private final List<Task> tasks =
      new ArrayList<>(
          List.of(
              new Task("Build with Maven alone", true),
              new Task("Change a class in tasks.html", false),
              new Task("Ship it", false)));

  @GetMapping("/")
  synchronized String page(Model model) {
    return show("tasks", model);
  }

  @PostMapping("/tasks")
  synchronized String add(@RequestParam String title, Model model) {
    if (!title.isBlank()) {
      tasks.add(new Task(title.strip(), false));
    }
    return show("tasks :: card", model);
  }

  @PostMapping("/tasks/{index}/toggle")
  synchronized String toggle(@PathVariable int index, Model model) {
    if (index < 0 || index >= tasks.size()) {
      throw new ResponseStatusException(HttpStatus.NOT_FOUND);
    }
    Task task = tasks.get(index);
    tasks.set(index, new Task(task.title(), !task.done()));
    return show("tasks :: card", model);
  }

  private String show(String view, Model model) {
    model.addAttribute("tasks", List.copyOf(tasks));
    model.addAttribute("left", tasks.stream().filter(task -> !task.done()).count());
    return view;
  }
}
