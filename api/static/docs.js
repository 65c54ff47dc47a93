const target = document.getElementById("docs");
SwaggerUIBundle({ domNode: target, url: target.dataset.schema, validatorUrl: null });
