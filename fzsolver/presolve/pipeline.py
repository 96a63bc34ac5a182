def presolve(model, options, stop):
    return model.copy()
